package org.rorqual.internal.model.vpa.state;

import org.rorqual.internal.math.Jet;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Lanes;

/**
 * The adult females that a recruit yields without catches, {@code phi[y] = sum of adult[y, a] l[a] / 2}. Its logarithm is a
 * jet whose first variables are the mortality rates.
 */
public final class FemalesPerRecruit {
    private final Maturity maturity;
    private final Survivorship survivorship;
    private final Jet.Space space;
    private final Jet[] logByPeriod;
    private final double[] adultSurvivorship;
    private final double[] ones;

    FemalesPerRecruit(Maturity maturity, Survivorship survivorship, Jet.Space space) {
        this.maturity = maturity;
        this.survivorship = survivorship;
        this.space = space;
        logByPeriod = space.jets(maturity.periods());
        adultSurvivorship = new double[survivorship.value.length];
        ones = Lanes.ones(adultSurvivorship.length);
    }

    /** Years after the model's last have that year's. */
    public Jet log(int year) {
        return logByPeriod[maturity.period(year)];
    }

    void update(Algebra algebra) {
        int whole = maturity.wholeClass;
        System.arraycopy(survivorship.value, whole, adultSurvivorship, whole, survivorship.ages - whole);
        for (int period = 0; period < logByPeriod.length; period++) {
            for (int a = maturity.firstClass; a < whole; a++) {
                adultSurvivorship[a] = maturity.ofPeriod(period)[a] * survivorship.value[a];
            }
            sum(logByPeriod[period], algebra).times(0.5).log();
        }
    }

    private Jet sum(Jet adults, Algebra algebra) {
        int length = adultSurvivorship.length;
        adults.set(algebra.dot(adultSurvivorship, ones, length));
        for (int i = 0; i < survivorship.parameters.length; i++) {
            adults.setTerm(1 + i, algebra.dot(adultSurvivorship, survivorship.slope[i], length));
            for (int j = 0; space.order() == 2 && j <= i; j++) {
                double second = 0;
                for (int a = maturity.firstClass; a < survivorship.ages; a++) {
                    second += adultSurvivorship[a] * survivorship.relativeSecond(i, j, a);
                }
                adults.setTerm(space.term(i, j), second);
            }
        }
        return adults;
    }
}
