package org.rorqual.internal.model.vpa.state;

import java.util.Arrays;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.model.vpa.VpaSpecification.Decline;
import org.rorqual.internal.model.vpa.VpaSpecification.Logistic;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.model.Parameter;

/**
 * Logistic selectivity, with an optional trend at old ages. Its parameters are age50, ln width and the decline.
 *
 * <pre>
 * logit[a] = ln 19 (a - age50) / width, so that age95 = age50 + width
 * S[a]     = exp(-decline max(0, a - a0)) / (1 + exp(-logit[a]))
 * </pre>
 */
public final class LogisticSelectivity extends AgeCurve {
    private static final double LOG_19 = StrictMath.log(19);

    private final Calendar calendar;
    private final double[] logit;
    private final double[] logistic;
    private double age50;
    private double width;

    public LogisticSelectivity(String fleet, Logistic form, int firstAge, Calendar calendar, Registry registry) {
        super(calendar.ages(), register(fleet, form, firstAge, calendar, registry));
        this.calendar = calendar;
        logit = new double[value.length];
        logistic = new double[value.length];
        Decline decline = form.decline();
        for (int a = 0; decline != null && a < ages; a++) {
            slope[2][a] = -Math.max(0, calendar.age(a) - decline.from());
        }
        registry.estimate("age95." + fleet, (_, weight, gradient) -> {
            if (gradient != null) {
                gradient[parameters[0]] += weight;
                gradient[parameters[1]] += weight * width;
            }
            return age50 + width;
        });
    }

    private static int[] register(String fleet, Logistic form, int firstAge, Calendar calendar, Registry registry) {
        double oldest = calendar.ages() * calendar.step();
        int age50 = registry.add(Parameter.real("age50." + fleet, firstAge).within(-oldest, oldest), form.age50());
        int width = registry.add(
                Parameter.positive("width." + fleet, oldest / 6)
                        .within(0.25, 2 * oldest)
                        .searchedOver(1, oldest / 2),
                form.width());
        Decline decline = form.decline();
        return decline == null
                ? new int[] {age50, width}
                : new int[] {
                    age50,
                    width,
                    registry.add(Parameter.real("decline." + fleet, 0).within(-1, 1), decline.rate())
                };
    }

    @Override
    public void update(double[] x, Kernels kernels) {
        age50 = x[parameters[0]];
        width = Elementary.exp(x[parameters[1]]);
        for (int a = 0; a < ages; a++) {
            logit[a] = LOG_19 / width * (calendar.age(a) - age50);
            logistic[a] = -logit[a];
            value[a] = parameters.length > 2 ? x[parameters[2]] * slope[2][a] : 0;
        }
        Arrays.fill(value, ages, value.length, 0);
        Arrays.fill(logistic, ages, value.length, 0);
        kernels.likelihood.exp(logistic, logistic, value.length);
        kernels.likelihood.exp(value, value, value.length);
        for (int a = 0; a < ages; a++) {
            logistic[a] = 1 / (1 + logistic[a]);
            value[a] *= logistic[a];
            slope[0][a] = -(1 - logistic[a]) * LOG_19 / width;
            slope[1][a] = -(1 - logistic[a]) * logit[a];
        }
    }

    @Override
    double curvature(int i, int j, int age) {
        if (i == 2 || j == 2) {
            return 0;
        }
        double byFirst = i == 0 ? LOG_19 / width : logit[age];
        double bySecond = j == 0 ? LOG_19 / width : logit[age];
        double logitSecond = i + j == 0 ? 0 : i + j == 1 ? LOG_19 / width : logit[age];
        return (1 - logistic[age]) * (logitSecond - logistic[age] * byFirst * bySecond);
    }
}
