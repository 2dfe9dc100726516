package org.rorqual.model;

import org.rorqual.internal.simd.Elementary;

/**
 * An estimated parameter; immutable. Arguments are on the natural scale. Accessors give the working scale, which is the
 * logarithm for a {@link #positive} parameter. The minimiser takes a change of 1 on the working scale to be large.
 */
public final class Parameter {
    private final String name;
    private final boolean logarithmic;
    private final double start;
    private final double lower;
    private final double upper;
    private final double spread;
    private final boolean nuisance;

    private Parameter(
            String name,
            boolean logarithmic,
            double start,
            double lower,
            double upper,
            double spread,
            boolean nuisance) {
        if (!(lower <= upper) || !Double.isFinite(start) || !(spread >= 0)) {
            throw new IllegalArgumentException("parameter " + name + " needs a finite start and ordered bounds");
        }
        this.name = name;
        this.logarithmic = logarithmic;
        this.start = Math.clamp(start, lower, upper);
        this.lower = lower;
        this.upper = upper;
        this.spread = spread;
        this.nuisance = nuisance;
    }

    /** An unbounded parameter, estimated as it stands. */
    public static Parameter real(String name, double start) {
        return new Parameter(name, false, start, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0, false);
    }

    /** A parameter above zero, estimated as its logarithm. */
    public static Parameter positive(String name, double start) {
        return new Parameter(
                name, true, StrictMath.log(start), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0, false);
    }

    /** A copy with these bounds. Equal bounds fix the parameter. */
    public Parameter within(double least, double most) {
        return new Parameter(name, logarithmic, start, toWorking(least), toWorking(most), spread, nuisance);
    }

    /** A copy that the search for optima moves by up to {@code distance} on the working scale. */
    public Parameter dispersedBy(double distance) {
        return new Parameter(name, logarithmic, start, lower, upper, distance, nuisance);
    }

    /** A copy that is listed among the parameters but not among the estimates. */
    public Parameter asNuisance() {
        return new Parameter(name, logarithmic, start, lower, upper, spread, true);
    }

    public String name() {
        return name;
    }

    public boolean isLogarithmic() {
        return logarithmic;
    }

    public boolean isNuisance() {
        return nuisance;
    }

    public double start() {
        return start;
    }

    public double lower() {
        return lower;
    }

    public double upper() {
        return upper;
    }

    public double spread() {
        return spread;
    }

    public double toWorking(double natural) {
        return logarithmic ? StrictMath.log(natural) : natural;
    }

    public double toNatural(double working) {
        return logarithmic ? Elementary.exp(working) : working;
    }
}
