package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.rorqual.Minke.assertRefused;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.Specification.Case;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Inputs;

/** A stock's data can be cut, extended and simulated in memory, and bound to settings like those from a file. */
class StockDataTest {
    private static final RunControl RUN = RunControl.quiet(1);

    private static Study study(String name, Map<String, String> settings) {
        Path path = Minke.ROOT.resolve("data/" + name + ".toml");
        return Study.of(
                new ModelFile(
                        new Inputs(path.getParent(), Map.of()),
                        path.getFileName().toString()),
                new ModelFile.Choices("", settings, Map.of()),
                RUN);
    }

    /** The objective and its gradient at the start. */
    private static double[] atStart(Formulation formulation) {
        double[] x = formulation.start();
        double[] all = new double[x.length + 1];
        all[x.length] = formulation.model().evaluator().objective(x, all);
        return all;
    }

    @ParameterizedTest
    @CsvSource({
        "minke/i-stock, 1999",
        "minke/baleen-area-iv, 1965",
        "simulated/depleted-whale, 2005",
        "minke/tanaka-i-stock, 2000",
        "simulated/fish, 2020"
    })
    void aPeelIsTheFileReadUpToItsYearAndTheRestMakesItWhole(String name, int year) {
        Study whole = study(name, Map.of());
        Formulation peel = whole.peel(year, Map.of());
        assertArrayEquals(atStart(study(name, Map.of("last_year", "" + year)).formulation()), atStart(peel));
        assertNotEquals(
                whole.formulation().model().facts().key(), peel.model().facts().key());
        StockData data = whole.asRead().data();
        StockData grown = data.upTo(year);
        for (int next = year + 1; next <= 2030; next++) {
            grown = grown.plus(data.between(next, next));
        }
        assertArrayEquals(
                atStart(whole.formulation()),
                atStart(whole.bind(new Case(whole.asRead().specification(), grown))));
    }

    @ParameterizedTest
    @CsvSource({
        "minke/areas-iv-v",
        "minke/baleen-area-iv",
        "minke/baleen-chain-area-iv",
        "simulated/depleted-whale",
        "simulated/fish",
        "simulated/noisy-fish"
    })
    void simulatedDataGiveTheObjectiveOfTheFlatObservations(String name) {
        Study study = study(name, Map.of("starts", "1"));
        Fit fit = Fitter.fit(study.formulation(), RUN);
        double[] x = fit.best().x();
        Workspace truth = fit.refitter().workspace;
        double[] flat = new double[study.formulation().model().observations()];
        truth.simulate(new RandomStream().seek(5, 0), flat);
        Specification settings = study.asRead().specification();
        Formulation bound =
                study.bind(new Case(settings, settings.observed(study.asRead().data(), flat)));
        Workspace observing = study.formulation().model().evaluator();
        double recorded = observing.objective(x, new double[x.length]);
        observing.observe(flat);
        double simulated = observing.objective(x, new double[x.length]);
        assertNotEquals(recorded, simulated, 1e-3);
        assertEquals(
                simulated, bound.model().evaluator().objective(x, new double[x.length]), 1e-8 * Math.abs(simulated));
    }

    @Test
    void tanakasSimulatedDataHoldItsEstimatesAndCanBeFitted() {
        Study study = study("minke/tanaka-i-stock", Map.of("trend.rate", "zero", "trend.variance", "none"));
        Fit fit = Fitter.fit(study.formulation(), RUN);
        double[] flat = new double[study.formulation().model().observations()];
        fit.refitter().workspace.simulate(new RandomStream().seek(5, 0), flat);
        Specification settings = study.asRead().specification();
        StockData drawn = settings.observed(study.asRead().data(), flat);
        double[] estimates = drawn.estimates().stream()
                .mapToDouble(each -> Math.log(each.survey().estimate()))
                .toArray();
        assertArrayEquals(Arrays.copyOf(flat, estimates.length), estimates, 1e-12);
        Map<String, Double> refit =
                Fitter.fit(study.bind(new Case(settings, drawn)), RUN).values();
        assertNotEquals(fit.values().get("M"), refit.get("M"));
        assertEquals(fit.values().get("M"), refit.get("M"), 0.1);
    }

    @Test
    void settingsCheckTheDataThatTheyAreBoundTo() {
        Study areas = study("minke/areas-iv-v", Map.of());
        assertRefused(() -> areas.peel(1975, Map.of()), "areas-iv-v.toml, line", "areas includes IV");
        Study fish = study("simulated/fish", Map.of());
        FishStock stock = fish.asRead().data().fish().orElseThrow();
        assertRefused(
                () -> fish.bind(new Case(fish.asRead().specification(), StockData.of(stock.withSurveys(List.of())))),
                "no index that can be used");
        assertRefused(
                () -> fish.bind(new Case(
                        fish.asRead().specification(),
                        StockData.of(stock.withBiology((_, table) -> table.between(1996, 2030))))),
                "weights has no value for 1995");
    }
}
