package org.rorqual.internal.model.vpa.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.model.vpa.VpaSpecification.Line;
import org.rorqual.internal.model.vpa.VpaSpecification.Steps;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.model.Parameter;

/**
 * Selectivity in steps, each a parameter on the log scale, and 1 at older ages. With a line through S[at] and S[to] = 1,
 * those ages have {@code S[a] = 1 + (S[at] - 1) toGo[a]}, where {@code toGo[a] = max(0, to - a) / (to - at)}.
 */
public final class StepSelectivity extends AgeCurve {
    private static final double LEAST = 1e-6;
    private static final double MOST = 100;

    private final int steps;
    private final int[] ends;
    private final double[] toGo;

    /** Takes the index of the line's parameter, which fleets may share; it is unused without a line. */
    public StepSelectivity(String fleet, Steps form, int lineParameter, Calendar calendar, Registry registry) {
        super(calendar.ages(), register(fleet, form, lineParameter, registry));
        steps = form.lastAges().size();
        ends = new int[steps + 1];
        toGo = new double[ages];
        Line line = form.line();
        for (int a = 0; a < ages; a++) {
            double age = calendar.age(a);
            int step = (int) form.lastAges().stream().filter(last -> last < age).count();
            if (step < steps) {
                slope[step][a] = 1;
                Arrays.fill(ends, step + 1, steps + 1, a + 1);
            } else if (line != null && age >= line.from()) {
                toGo[a] = Math.max(0, line.to() - age) / (line.to() - line.at());
            }
        }
        Arrays.fill(value, 1);
    }

    private static int[] register(String fleet, Steps form, int lineParameter, Registry registry) {
        List<Integer> indices = new ArrayList<>();
        // A line may lie above 1, and the younger ages with it.
        double most = form.line() == null ? 1 : MOST;
        int first = 1;
        for (int last : form.lastAges()) {
            String name = "S" + new AgeGroup(first, last).label() + "." + fleet;
            indices.add(registry.add(Parameter.positive(name, 0.7).within(LEAST, most)));
            first = last + 1;
        }
        if (form.line() != null) {
            indices.add(lineParameter);
        }
        return indices.stream().mapToInt(Integer::intValue).toArray();
    }

    /** The line's value at its anchor, bounded so that the line stays positive down to the youngest age on it. */
    public static int registerLine(Line line, int youngest, Registry registry) {
        double least = 1 - 0.999 * (line.to() - line.at()) / (line.to() - youngest);
        return registry.add(
                Parameter.real("S" + line.at() + "." + line.owner(), 1).within(least, MOST), line.value());
    }

    @Override
    public void update(double[] x, Kernels kernels) {
        for (int k = 0; k < steps; k++) {
            Arrays.fill(value, ends[k], ends[k + 1], Elementary.exp(x[parameters[k]]));
        }
        for (int a = ends[steps]; parameters.length > steps && a < ages; a++) {
            value[a] = 1 + (x[parameters[steps]] - 1) * toGo[a];
            slope[steps][a] = toGo[a] / value[a];
        }
    }

    @Override
    public boolean dependsOn(int k, int age) {
        return k < steps ? age >= ends[k] && age < ends[k + 1] : toGo[age] > 0;
    }

    @Override
    double curvature(int i, int j, int age) {
        return i == steps && j == steps ? -slope[i][age] * slope[i][age] : 0;
    }
}
