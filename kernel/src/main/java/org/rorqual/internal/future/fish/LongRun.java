package org.rorqual.internal.future.fish;

import org.rorqual.internal.future.Amount;
import org.rorqual.internal.model.Text;

/**
 * The table {@code [long_run]}: projections at a constant rate, whose realised value is {@code f exp(u)}, with
 * {@code u = fRho u + fSigma z}.
 *
 * @param settles whether the years are doubled until the results have settled
 * @param keep how many of the last years are summarised
 * @param median whether yield and SSB are medians, and not means
 * @param trigger below which the rate falls with SSB, for Fp05 alone
 * @param drawsYears whether each year has the biology and the selectivity of a recent one, and not their mean
 */
public record LongRun(
        int years,
        boolean settles,
        int keep,
        int simulations,
        boolean median,
        double fSigma,
        double fRho,
        Amount trigger,
        boolean drawsYears) {
    public static final int FIRST_YEARS = 200;
    public static final int MOST_YEARS = 3200;

    boolean mayGoOn() {
        return settles && 2 * years <= MOST_YEARS;
    }

    LongRun doubled() {
        return new LongRun(2 * years, settles, keep, simulations, median, fSigma, fRho, trigger, drawsYears);
    }

    String words() {
        return "the " + (median ? "median" : "mean") + " of the last " + keep + " of " + years + " years, in "
                + simulations + " simulations"
                + (fSigma > 0
                        ? ", with errors in F of SD " + Text.number(fSigma) + " and rho " + Text.number(fRho)
                        : "")
                + (drawsYears ? "; each year draws its biology and selectivity from the recent ones" : "");
    }
}
