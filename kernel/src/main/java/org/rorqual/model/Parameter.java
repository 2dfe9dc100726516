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
    private final double[] searched;
    private final boolean nuisance;

    private Parameter(
            String name,
            boolean logarithmic,
            double start,
            double lower,
            double upper,
            double[] searched,
            boolean nuisance) {
        if (!(lower <= upper) || !Double.isFinite(start)) {
            throw new IllegalArgumentException("parameter " + name + " needs a finite start and ordered bounds");
        }
        this.name = name;
        this.logarithmic = logarithmic;
        this.start = Math.clamp(start, lower, upper);
        this.lower = lower;
        this.upper = upper;
        this.searched = searched;
        this.nuisance = nuisance;
    }

    /** An unbounded parameter, estimated as it stands. */
    public static Parameter real(String name, double start) {
        return new Parameter(
                name, false, start, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, new double[2], false);
    }

    /** A parameter above zero, estimated as its logarithm. */
    public static Parameter positive(String name, double start) {
        return new Parameter(
                name,
                true,
                StrictMath.log(start),
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                new double[2],
                false);
    }

    /** A copy with these bounds. Equal bounds fix the parameter. */
    public Parameter within(double least, double most) {
        return new Parameter(name, logarithmic, start, toWorking(least), toWorking(most), searched, nuisance);
    }

    /** A copy that the search for optima starts from across this finite range. A model with no such parameter gets no search. */
    public Parameter searchedOver(double least, double most) {
        double[] range = {toWorking(least), toWorking(most)};
        if (!(range[0] <= range[1]) || !Double.isFinite(range[0] + range[1])) {
            throw new IllegalArgumentException("parameter " + name + " needs a finite, ordered range to search");
        }
        return new Parameter(name, logarithmic, start, lower, upper, range, nuisance);
    }

    /** A copy that is listed among the parameters but not among the estimates. */
    public Parameter asNuisance() {
        return new Parameter(name, logarithmic, start, lower, upper, searched, true);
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

    /** The lower end of the search's range; equal to the upper if the parameter is not searched over. */
    public double searchLower() {
        return searched[0];
    }

    public double searchUpper() {
        return searched[1];
    }

    public double toWorking(double natural) {
        return logarithmic ? StrictMath.log(natural) : natural;
    }

    public double toNatural(double working) {
        return logarithmic ? Elementary.exp(working) : working;
    }
}
