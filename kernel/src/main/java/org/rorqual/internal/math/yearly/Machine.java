package org.rorqual.internal.math.yearly;

import java.util.Arrays;
import org.rorqual.internal.math.yearly.Operation.Kind;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;

/** One thread's rows for a {@link Program}. It runs a stage only when that is stale, and allocates nothing. */
public final class Machine {
    private final Program program;
    private final int years;
    private final int width;
    private final double[][] rows;
    private final boolean[] current;

    public Machine(Program program) {
        this.program = program;
        years = program.graph.years;
        width = Lanes.pad(years);
        rows = new double[program.rows][width];
        current = new boolean[program.steps.size()];
        Arrays.fill(rows[0], 1);
        for (Operation node : program.given) {
            System.arraycopy(node.data, 0, rows[program.row[node.id]], 0, node.data.length);
        }
    }

    /** The row of an input or a variable, to fill. */
    public double[] row(Formula input) {
        return rows[program.row[input.node.id]];
    }

    /** Hears that something has changed that this stage uses. */
    public void invalidate(Stage stage) {
        current[stage.number] = false;
        for (int k = stage.number + 1; k < current.length; k++) {
            Stage parent = stage.all.get(k).parent;
            current[k] &= parent != null && current[parent.number];
        }
    }

    public void run(Stage stage, Kernels kernels) {
        if (current[stage.number]) {
            return;
        }
        if (stage.parent != null) {
            run(stage.parent, kernels);
        }
        Program.Steps steps = program.steps.get(stage.number);
        Kind[] kinds = steps.kinds();
        int from = 0;
        for (int step = 0; step < kinds.length; step++) {
            if (kinds[step] != Kind.SUM) {
                kernels.combining.combine(rows, steps.operands(), steps.factors(), from, step, width);
                apply(steps, step, kernels);
                from = step + 1;
            }
        }
        kernels.combining.combine(rows, steps.operands(), steps.factors(), from, kinds.length, width);
        current[stage.number] = true;
    }

    private void apply(Program.Steps steps, int step, Kernels kernels) {
        double[] out = rows[steps.operands()[4 * step]];
        double[] a = rows[steps.operands()[4 * step + 1]];
        Kind kind = steps.kinds()[step];
        if (kind == Kind.EXP) {
            kernels.likelihood.exp(a, out, width);
        } else if (kind == Kind.LOG) {
            kernels.likelihood.log(a, out, width);
        } else if (kind == Kind.INVERSE) {
            kernels.algebra.divide(rows[0], a, out, width);
        } else {
            double reach = steps.factors()[2 * step];
            for (int y = 0; y < years; y++) {
                double slope = Math.clamp((a[y] + reach) / (2 * reach), 0, 1);
                out[y] = kind == Kind.STEP ? slope : slope < 1 ? reach * slope * slope : a[y];
            }
        }
    }

    /** A kept formula's value in one year. */
    public double at(Formula formula, int year) {
        return formula.scale * row(formula)[year];
    }

    /** Its sum over the years. */
    public double sum(Formula formula) {
        double[] values = row(formula);
        double even = 0;
        double odd = 0;
        for (int y = 1; y < years; y += 2) {
            even += values[y - 1];
            odd += values[y];
        }
        return formula.scale * (even + odd + (years % 2 == 1 ? values[years - 1] : 0));
    }

    /** Writes its values, year after year. */
    public void copy(Formula formula, double[] into, int from) {
        double[] values = row(formula);
        double scale = formula.scale;
        for (int y = 0; y < years; y++) {
            into[from + y] = scale * values[y];
        }
    }

    /** Adds each year's value at that year's index. */
    public void scatter(Formula formula, int[] index, double[] into) {
        double[] values = row(formula);
        double scale = formula.scale;
        for (int y = 0; y < years; y++) {
            into[index[y]] += scale * values[y];
        }
    }
}
