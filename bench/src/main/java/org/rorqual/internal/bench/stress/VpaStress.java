package org.rorqual.internal.bench.stress;

import static org.rorqual.internal.bench.stress.Verdict.TOLERANCE;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.profile.Profile;
import org.rorqual.internal.analysis.profile.Profile.End;
import org.rorqual.internal.analysis.profile.Profile.Side;
import org.rorqual.internal.analysis.profile.ProfileBranch;
import org.rorqual.internal.analysis.profile.Profiler;
import org.rorqual.internal.bench.stress.ColdStarts.Point;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Inputs;

/** Fits one aged stock, and profiles M and one derived quantity. Cold starts must find nothing lower, or further out. */
public final class VpaStress {
    private static final RunControl RUN = RunControl.quiet(1);

    private final Verdict verdict = new Verdict();
    private final RandomStream random;
    private final AgedPopulation stock;

    VpaStress(int seed) {
        random = new RandomStream().seek(12, seed);
        stock = AgedPopulation.draw(random);
    }

    public static Verdict run(int seed) {
        var stress = new VpaStress(seed);
        Fit fitted = stress.fit();
        if (stress.verdict.trusts(fitted.warnings())) {
            stress.checkFit(fitted);
            stress.checkProfile(fitted, "M");
            stress.checkProfile(
                    fitted, stress.stock.stockRecruitment() && seed % 2 == 0 ? "MSYR_1plus" : "total[last]");
        }
        return stress.verdict;
    }

    Fit fit() {
        Map<String, byte[]> files = Map.of(
                "model.toml", stock.toml().getBytes(StandardCharsets.UTF_8),
                "catch", stock.catches(),
                "surveys", stock.surveys());
        Formulation formulation =
                Study.of(new ModelFile(new Inputs(null, files), "model.toml")).formulation();
        return Fitter.fit(formulation, RUN);
    }

    static Profile profile(Fit fitted, String name) {
        return Profiler.profile(fitted, new Profiler.Request(List.of(name), 11, 0.95), RUN, Ledger.inMemory());
    }

    private void checkFit(Fit fitted) {
        double ours = fitted.best().objective();
        double lowest = new ColdStarts(fitted, "M", random)
                .free().stream().mapToDouble(Point::objective).min().orElse(Double.NaN);
        verdict.require(Math.abs(ours - lowest) < TOLERANCE, "the fit is not the lowest", ours, lowest);
    }

    private void checkProfile(Fit first, String name) {
        Profile profile = profile(first, name);
        if (!verdict.trusts(profile.warnings())) {
            return;
        }
        var cold = new ColdStarts(profile.fitted(), name, random);
        double level = profile.fitted().best().objective()
                + Widening.of(profile.fitted().refitter()).rise(0.95, 1);
        Profile.Interval interval = profile.intervals().getFirst();
        List<Point> optima = cold.free();
        for (int sign = -1; sign <= 1; sign += 2) {
            Side side = sign < 0 ? interval.lower() : interval.upper();
            String what = "the " + (sign < 0 ? "lower" : "upper") + " limit of " + name + " at " + side.value();
            if (side.end().label.equals("failed")) {
                verdict.flags().add(name + ": " + side.reason());
                continue;
            }
            for (Point optimum : side.end() == End.FLAT ? List.<Point>of() : optima) {
                boolean beyond = sign * (optimum.value() - side.value()) > 1e-6 * Math.max(1, side.value());
                verdict.require(
                        !beyond || optimum.objective() > level - TOLERANCE,
                        what + " is too narrow",
                        side.value(),
                        optimum.value());
            }
            if (side.end() == End.LEVEL) {
                double lowest = cold.lowestAt(side.value(), Math.abs(side.value() - interval.estimate()) / 2);
                if (lowest > level + TOLERANCE) {
                    lowest = Math.min(lowest, witnessed(profile.fitted(), name, side.value()));
                }
                verdict.require(Math.abs(lowest - level) < TOLERANCE, what + " is off the level", level, lowest);
            } else if (side.end() == End.UNREACHABLE) {
                double step = 0.05 * Math.abs(side.value() - interval.estimate());
                double lowest = cold.lowestAt(side.value() + sign * step, 10 * step);
                verdict.require(!Double.isFinite(lowest), what + " can be passed", level, lowest);
            }
        }
    }

    /**
     * The objective at a point with the quantity at a limit; infinity if there is none. Cold starts can miss a narrow branch,
     * and then cannot show that the limit is not too wide. Any such point shows it, so the profiler may propose one, but its
     * objective and its quantity are computed here. Whether a limit is too narrow rests on the cold starts alone.
     */
    private static double witnessed(Fit fitted, String name, double limit) {
        NamedQuantity quantity = fitted.formulation().profiled(name);
        double[] x =
                ProfileBranch.of(fitted, quantity, fitted.refitter()).at(limit).x();
        Workspace workspace = fitted.refitter().workspace;
        double objective = workspace.objective(x, new double[x.length]);
        return Math.abs(quantity.at(workspace, x) - limit) < 1e-6 * Math.max(1, limit)
                ? objective
                : Double.POSITIVE_INFINITY;
    }
}
