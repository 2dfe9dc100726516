package org.rorqual.internal.bench.stress;

import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.log;
import static java.lang.StrictMath.pow;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.rorqual.internal.bench.stress.HuntedStock.Biology;
import org.rorqual.internal.stock.Survey;

/** BALEEN II at one MSYR and one value of the extra parameter, in plain numbers that share no code with the engine. */
final class PlainBaleen {
    private static final double[] INFEASIBLE = {};

    private final HuntedStock stock;
    private final Biology biology;
    private final int plus;
    private final double survival;
    private final double ratio;
    private final double spared;
    private final double[] ogive;
    private final double[] maturing;
    private final double resilience;
    private final double compensation;
    // In the first year, by age, the animals of one sex for each unit of K1.
    private final double[] first;

    PlainBaleen(HuntedStock stock, double msyr, double extra) {
        this.stock = stock;
        biology = stock.biology();
        plus = biology.plusGroup();
        survival = exp(-(stock.extra().equals("M") ? extra : stock.mortality()));
        ratio = stock.extra().equals("K2/K1") ? extra : 1;
        spared = stock.extra().equals(HuntedStock.SURVIVAL) ? extra : 1;
        ogive = new double[plus + 1];
        maturing = new double[plus + 1];
        for (int a = 2; a <= plus; a++) {
            ogive[a] = a == plus ? 1 : 1 / (1 + pow(19, (biology.age50() - a) / 3));
            maturing[a] = (ogive[a] - ogive[a - 1]) / (1 - ogive[a - 1]);
        }
        double rate = Math.max(msyr, 1e-7);
        boolean on = biology.msyOnAll();
        DoubleUnaryOperator g = f -> perCalf(false, on, 0) / perCalf(false, on, f) - 1;
        DoubleUnaryOperator mix = f -> perCalf(on, on, f) / perCalf(biology.dependsOnAll(), on, f);
        double depletion = (stock.extra().equals("msyl") ? extra : biology.msyl())
                * mix.applyAsDouble(0)
                / mix.applyAsDouble(rate);
        double k = g.applyAsDouble(rate) * (1 / rate + slope(mix, rate) / mix.applyAsDouble(rate)) / slope(g, rate);
        DoubleUnaryOperator condition = z -> (1 + k * z) * pow(depletion, z) - 1;
        compensation = condition.applyAsDouble(0.99e-3) > 0 && condition.applyAsDouble(50.01) < 0
                ? Grids.root(condition, 0.99e-3, 50.01)
                : Double.NaN;
        resilience = g.applyAsDouble(msyr) / (1 - pow(depletion, compensation));
        first = first(stock.extra().equals("first_depletion") ? extra : stock.firstDepletion());
    }

    /** Each age is s times the one before, where s makes the births at a depletion equal the calves. */
    private double[] first(double depletion) {
        double unfished = unhunted(false, survival);
        double response = 1 + resilience * (1 - pow(depletion, compensation));
        double s = depletion < 1 && response > 1
                ? Grids.root(at -> unhunted(false, at) * response - unfished, 0, survival)
                : survival;
        double calves =
                depletion / unfished * unhunted(biology.dependsOnAll(), survival) / unhunted(biology.dependsOnAll(), s);
        return IntStream.rangeClosed(0, plus)
                .mapToDouble(a -> calves * atAge(a, s))
                .toArray();
    }

    private double atAge(int a, double s) {
        return Math.pow(s, a) / (a == plus ? 1 - s : 1);
    }

    /** Ages 1+ or the mature, per calf. */
    private double unhunted(boolean countAll, double s) {
        return IntStream.rangeClosed(1, plus)
                .mapToDouble(a -> atAge(a, s) * (countAll ? 1 : ogive[a]))
                .sum();
    }

    private static double slope(DoubleUnaryOperator f, double at) {
        double h = 2e-5;
        return (8 * (f.applyAsDouble(at + h) - f.applyAsDouble(at - h))
                        - (f.applyAsDouble(at + 2 * h) - f.applyAsDouble(at - 2 * h)))
                / (12 * h);
    }

    /** Ages 1+ or the mature, per calf, under a harvest of ages 1+ or of the mature. */
    private double perCalf(boolean countAll, boolean harvestAll, double rate) {
        double immature = 1;
        double mature = 0;
        double sum = 0;
        for (int a = 1; a <= plus; a++) {
            immature *= survival * (harvestAll && a > 1 ? 1 - rate : 1);
            mature *= survival * (1 - rate);
            double all = immature + mature;
            mature = biology.byAge() ? ogive[a] * all : mature + maturing[a] * immature;
            immature = all - mature;
            sum += (countAll ? all : mature) / (a == plus ? 1 - survival * (1 - rate) : 1);
        }
        return sum;
    }

    /** The MSYR of the part that it is not defined on; NaN if no z gives the MSYL. */
    double otherMsyr() {
        boolean on = !biology.msyOnAll();
        DoubleUnaryOperator loss = f -> {
            double room = 1 - (perCalf(false, on, 0) / perCalf(false, on, f) - 1) / resilience;
            return room > 0
                    ? -f * perCalf(on, on, f) / perCalf(biology.dependsOnAll(), on, f) * pow(room, 1 / compensation)
                    : f;
        };
        return resilience > 0 ? Grids.golden(loss, 0, 1, 50) : resilience;
    }

    /** Ages 1+ by year; empty if a catch exceeds its stock. */
    double[] totals(double logK) {
        double k1 = exp(logK);
        double unfished = perCalf(false, true, 0);
        double allPerMature = perCalf(true, true, 0) / unfished;
        double[][] immature = new double[2][plus + 1];
        double[][] mature = new double[2][plus + 1];
        double[] adults = new double[2];
        double[] all = new double[2];
        for (int a = 1; a <= plus; a++) {
            double number = k1 * first[a];
            for (int sex = 0; sex < 2; sex++) {
                immature[sex][a] = number * (1 - ogive[a]);
                mature[sex][a] = number * ogive[a];
                adults[sex] += mature[sex][a];
                all[sex] += number;
            }
        }
        double[] total = new double[stock.catches().length];
        for (int y = 0; y < total.length; y++) {
            total[y] = all[0] + all[stock.femaleShare() == 0.5 ? 0 : 1];
            double along = (y - HuntedStock.CHANGE_FROM) / (double) (HuntedStock.CHANGE_TO - HuntedStock.CHANGE_FROM);
            double capacity = k1 * (1 + (ratio - 1) * Math.clamp(along, 0, 1));
            double d = (biology.dependsOnAll() ? total[y] / 2 / allPerMature : adults[0]) / capacity;
            double calves = adults[0]
                    / unfished
                    * (biology.capped() && d >= 1
                            ? 1 / d
                            : Math.max(0, 1 + resilience * (1 - Math.pow(d, compensation))));
            for (int sex = 0; sex < (stock.femaleShare() == 0.5 ? 1 : 2); sex++) {
                double caught = stock.catches()[y] * (sex == 0 ? stock.femaleShare() : 1 - stock.femaleShare());
                double left = 1 - caught / (stock.fromAll() ? all[sex] : adults[sex]);
                if (!(left >= 0 && calves >= 0)) {
                    return INFEASIBLE;
                }
                double kept = HuntedStock.FIRST_YEAR + y == stock.dieOffYear() ? spared : 1;
                age(immature[sex], mature[sex], kept * (stock.fromAll() ? left : 1), kept * left, kept * calves);
                adults[sex] = 0;
                all[sex] = 0;
                for (int a = 1; a <= plus; a++) {
                    adults[sex] += mature[sex][a];
                    all[sex] += mature[sex][a] + immature[sex][a];
                }
            }
        }
        return total;
    }

    private void age(double[] immature, double[] mature, double immatureLeft, double matureLeft, double calves) {
        double oldest = mature[plus] * matureLeft * survival;
        for (int a = plus; a > 1; a--) {
            double young = immature[a - 1] * immatureLeft * survival;
            double old = mature[a - 1] * matureLeft * survival;
            mature[a] = biology.byAge() ? ogive[a] * (young + old) : old + maturing[a] * young;
            immature[a] = young + old - mature[a];
        }
        mature[plus] += oldest;
        immature[1] = calves * survival;
    }

    /** The objective for some totals, at the best q and cv_add. */
    double objective(double[] total) {
        if (total.length == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double[] residuals = stock.surveys().stream()
                .mapToDouble(survey -> log(survey.estimate() / total[survey.year() - HuntedStock.FIRST_YEAR]))
                .toArray();
        DoubleUnaryOperator at = cvAdd -> objective(residuals, cvAdd);
        double least = at.applyAsDouble(0);
        // There can be a minimum at 0 and another above it.
        for (double to = 0.075; stock.cvAddEstimated() && to < 3; to *= 3) {
            least = Math.min(least, at.applyAsDouble(Grids.golden(at, to < 0.1 ? 0 : to / 3, Math.min(2, to), 9)));
        }
        return least;
    }

    private double objective(double[] residuals, double cvAdd) {
        double weight = 0;
        double weighted = 0;
        double squares = 0;
        double widening = 1;
        for (int i = 0; i < residuals.length; i++) {
            Survey survey = stock.surveys().get(i);
            double variance = survey.cv() * survey.cv() + cvAdd * cvAdd;
            squares += residuals[i] * residuals[i] / variance;
            widening *= variance / (survey.cv() * survey.cv());
            weight += survey.series().equals("index") ? 1 / variance : 0;
            weighted += survey.series().equals("index") ? residuals[i] / variance : 0;
        }
        return (squares - (weight > 0 ? weighted * weighted / weight : 0) + Math.log(widening)) / 2;
    }
}
