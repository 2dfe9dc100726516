package org.rorqual.internal.future.fish;

import org.rorqual.internal.future.Amount;
import org.rorqual.internal.model.Text;

/**
 * The table {@code [long_run]}: projections at a constant rate, whose realised value is {@code f exp(u)}, with
 * {@code u = fRho u + fSigma z}.
 *
 * @param keep how many of the last years are summarised
 * @param median whether yield and SSB are medians, and not means
 * @param trigger below which the rate falls with SSB, for Fp05 alone
 */
public record LongRun(
        int years, int keep, int simulations, boolean median, double fSigma, double fRho, Amount trigger) {
    String words() {
        return "the " + (median ? "median" : "mean") + " of the last " + keep + " of " + years + " years, in "
                + simulations + " simulations"
                + (fSigma > 0
                        ? ", with errors in F of SD " + Text.number(fSigma) + " and rho " + Text.number(fRho)
                        : "");
    }
}
