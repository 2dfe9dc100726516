package org.rorqual.internal.model.statespace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.Derivatives;
import org.rorqual.internal.model.StockModel;

/** Stocks whose data leave a state of the first year without a lower limit. */
class FirstYearTest {
    private static Fit fit(Stocks stock) {
        Fit fit = Fitter.fit(new Formulation(stock.model()).withStarts(2), RunControl.quiet(1));
        assertTrue(fit.best().converged(), fit.warnings().toString());
        return fit;
    }

    private static double lastSsb(Fit fit) {
        return fit.refitter().value(fit.formulation().catalog().find("SSB[last]"));
    }

    @Test
    void withoutTheOldestAgesTheFirstYearIsTiedAndTheLastHardlyMoves() {
        var stock = new Stocks();
        stock.years = 20;
        Fit whole = fit(stock);
        assertEquals("", whole.formulation().steadying());
        stock.kept = each -> each.year() > 0 || each.age() < 3;
        Fit tied = fit(stock);
        assertTrue(
                tied.formulation().steadying().contains("lnN.5[2000]"),
                tied.warnings().toString());
        assertEquals(1, lastSsb(tied) / lastSsb(whole), 0.02);

        StockModel model = tied.formulation().model();
        double[] x = Derivatives.randomPoint(model, new RandomStream().seek(1, 0), 0.03);
        Derivatives.check(model, x, Derivatives.Method.ITERATIVE);
    }

    @Test
    void anAgeThatItsLaterYearsHoldKeepsItsFlatPrior() {
        var stock = new Stocks();
        stock.kept = each -> each.year() > 0 || each.age() > 0;
        assertEquals("", fit(stock).formulation().steadying());
    }

    @Test
    void aCatchThatMisreadingExplainsHasItsFTied() {
        var stock = new Stocks();
        stock.misread = (read, age) -> age == 1 ? (read <= 1 ? 0.5 : 0) : read == age ? 1 : 0;
        assertTrue(fit(stock).formulation().steadying().contains("lnF.1[2000]"));
    }

    /** A normal error gives such chances to readings ten years off. */
    @Test
    void aMinuteChanceOfAReadingChangesNothing() {
        var stock = new Stocks();
        double exact = fit(stock).best().objective();
        stock.misread = (read, age) -> read == age ? 1 : 1e-200;
        assertEquals(exact, fit(stock).best().objective(), 1e-8);
    }
}
