package org.rorqual.internal.bench.stress;

import static org.rorqual.internal.bench.stress.Verdict.TOLERANCE;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.rorqual.Assessment;
import org.rorqual.Options;
import org.rorqual.Result;
import org.rorqual.internal.bench.stress.BaleenBruteForce.Point;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.stock.Survey;
import org.rorqual.model.Evaluator;

/**
 * Fits one hunted stock, profiles its MSYR and one derived quantity, and bootstraps it. Brute force must find nothing
 * lower than any of these, and must confirm that rorqual's own points are as low as it says.
 */
public final class BaleenStress {
    private static final Options ONE_THREAD = Options.defaults().withThreads(1).withPoints(11);
    private static final int REPLICATES = 2;

    /** The stocks of this seed and later ones start depleted. */
    static final int FIRST_DEPLETED = 1000;

    private final HuntedStock stock;
    private final Assessment assessment;
    private final BaleenBruteForce brute;
    private final Verdict verdict = new Verdict();
    private final String msyr;
    private final String otherMsyr;

    private BaleenStress(HuntedStock stock) {
        this.stock = stock;
        assessment = stock.builder().build();
        brute = new BaleenBruteForce(stock);
        msyr = stock.biology().msyOnAll() ? "MSYR_1plus" : "MSYR_mature";
        otherMsyr = stock.biology().msyOnAll() ? "MSYR_mature" : "MSYR_1plus";
    }

    static HuntedStock stock(int seed) {
        RandomStream random = new RandomStream().seek(11, seed);
        return seed < FIRST_DEPLETED ? HuntedStock.draw(random) : HuntedStock.drawDepleted(random);
    }

    public static Verdict run(int seed) {
        var stress = new BaleenStress(stock(seed));
        if (stress.checkFit()) {
            stress.checkProfile(stress.msyr);
            stress.checkProfile(List.of(
                            stress.otherMsyr,
                            "total[" + HuntedStock.FIRST_YEAR + "]",
                            "total[" + stress.stock.lastYear() + "]")
                    .get(seed % 3));
            stress.checkBootstrap();
        }
        return stress.verdict;
    }

    /** A function of MSYR and the extra parameter, at a fit's estimates. */
    private double at(Result fit, DoubleBinaryOperator f) {
        return f.applyAsDouble(
                fit.number("estimates", msyr, "value"),
                stock.extra().isEmpty() ? 0 : fit.number("estimates", stock.extra(), "value"));
    }

    /** The plain model's objective at a fit's own estimates, give or take the rounding that a knife edge magnifies. */
    private double beside(Result fit) {
        double logK = StrictMath.log(fit.number("estimates", "K1", "value"));
        return at(fit, (rate, extra) -> {
            var model = new PlainBaleen(stock, rate, extra);
            return Grids.least(at -> model.objective(model.totals(at)), logK - 1e-7, logK + 1e-7, 20, 3);
        });
    }

    private boolean checkFit() {
        Result fit = assessment.fit(ONE_THREAD);
        if (!verdict.trusts(fit.warnings())) {
            return false;
        }
        double ours = fit.number("objective");
        brute.keepUnder = ours + 2;
        double confirmed = Math.min(at(fit, brute::overK), beside(fit));
        verdict.require(confirmed < ours + TOLERANCE, "the fit is too low", ours, confirmed);
        double lowest = Math.min(confirmed, brute.overBoth(brute::overK));
        verdict.require(ours < lowest + TOLERANCE, "the fit is not the lowest", ours, lowest);
        return true;
    }

    /** The lowest objective over K1, for an MSYR and an extra parameter, with a quantity held. */
    private DoubleBinaryOperator held(String name, double value) {
        if (name.startsWith("total")) {
            boolean first = name.contains(Integer.toString(HuntedStock.FIRST_YEAR));
            return (rate, extra) -> brute.overK(rate, extra, total -> total[first ? 0 : total.length - 1], value);
        }
        return (_, extra) -> brute.overK(name.equals(msyr) ? value : brute.msyrFor(value, extra), extra);
    }

    private double lowestAt(String name, double value) {
        DoubleBinaryOperator f = held(name, value);
        return name.startsWith("total") ? brute.overBoth(f) : brute.overExtra(extra -> f.applyAsDouble(0, extra), 2);
    }

    private ToDoubleFunction<Point> valueOf(String name) {
        if (name.startsWith("total")) {
            return name.contains(Integer.toString(HuntedStock.FIRST_YEAR)) ? Point::first : Point::last;
        }
        return name.equals(msyr)
                ? Point::msyr
                : point -> new PlainBaleen(stock, point.msyr(), point.extra()).otherMsyr();
    }

    private void checkProfile(String name) {
        Result profile = assessment.profile(List.of(name), ONE_THREAD);
        if (!verdict.trusts(profile.warnings())) {
            return;
        }
        double level = profile.number("objective") + profile.number("rise");
        double[] inside = brute.kept.stream()
                .filter(point -> point.objective() < level - TOLERANCE)
                .map(point -> name.startsWith("total") ? point : new Point(point.msyr(), point.extra(), 0, 0, 0))
                .distinct()
                .mapToDouble(valueOf(name))
                .sorted()
                .toArray();
        for (String side : List.of("lower", "upper")) {
            String end = verdict.end(profile, name, side);
            double limit = profile.number("interval", side + "_reached");
            String what = "the " + side + " limit of " + name + " (" + end + ")";
            if (inside.length > 0 && !end.equals("failed") && !end.equals("flat")) {
                double outermost = inside[side.equals("lower") ? 0 : inside.length - 1];
                double beyond = side.equals("lower") ? limit - outermost : outermost - limit;
                verdict.require(beyond < 1e-6 * Math.max(1, limit), what + " is too narrow", limit, outermost);
            }
            if (end.equals("level")) {
                checkPoint(what, name, limit, level);
            }
        }
        for (int i : new int[] {2, 8}) {
            Map<String, Object> point = profile.table("profile").get(i);
            double ours = Json.asNumber(point.get("objective"));
            double lowest = ours < level + 2 ? lowestAt(name, Json.asNumber(point.get(name))) : ours;
            verdict.compare("point " + i + " of " + name, ours, lowest);
        }
    }

    private void checkPoint(String what, String name, double value, double ours) {
        double lowest = lowestAt(name, value);
        if (lowest > ours + TOLERANCE) {
            // The grid has missed the point, so rorqual is asked where it is.
            Result fixed = stock.builder().fix(name, value).build().fit(ONE_THREAD);
            lowest = Math.min(lowest, Math.min(beside(fixed), at(fixed, held(name, value))));
        }
        verdict.require(Math.abs(lowest - ours) < TOLERANCE, what + " at " + value + " is off the level", ours, lowest);
    }

    private void checkBootstrap() {
        List<Map<String, Object>> rows =
                assessment.bootstrap(REPLICATES, ONE_THREAD).table("replicates");
        Evaluator source = assessment.evaluator();
        for (int key = 0; key < REPLICATES; key++) {
            double[] drawn = new double[1 + stock.surveys().size()];
            source.simulate(new RandomStream().seek(1, key), drawn);
            List<Survey> surveys = IntStream.range(0, drawn.length - 1)
                    .mapToObj(i -> {
                        Survey old = stock.surveys().get(i);
                        return new Survey(old.series(), old.area(), old.year(), StrictMath.exp(drawn[1 + i]), old.cv());
                    })
                    .toList();
            var again = new BaleenBruteForce(stock.with(surveys));
            double ours = Json.asNumber(rows.get(key).get("objective"));
            if (Double.isNaN(ours)) {
                verdict.flags().add("replicate " + key + ": " + rows.get(key).get("failure"));
            } else {
                verdict.compare("replicate " + key, ours, again.overBoth(again::overK));
            }
        }
    }
}
