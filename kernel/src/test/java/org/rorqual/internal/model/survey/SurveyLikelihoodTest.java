package org.rorqual.internal.model.survey;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.stock.Survey;

class SurveyLikelihoodTest {
    @Test
    void theTrendOfResidualsIsTakenWithinEachSeries() {
        List<Survey> surveys = List.of(
                new Survey("early", "all", 1950, 2 * Math.exp(-0.1), 0.5),
                new Survey("early", "all", 1960, 2 * Math.exp(0.1), 0.5),
                new Survey("late", "all", 2000, Math.exp(-0.2), 0.5),
                new Survey("late", "all", 2020, Math.exp(0.2), 0.5));
        var space = new Jet.Space(0);
        Jet[] totals = space.jets(4);
        List.of(totals).forEach(total -> total.set(1));
        var jets = new SurveyJets(
                new SurveyLikelihood(surveys, Map.of("early", 1.0, "late", 1.0)),
                List.of(),
                totals,
                false,
                space,
                new Registry());
        jets.setCvAdd(space.jet().set(0));
        jets.addTo(space.jet());
        assertEquals(0.02, jets.trend().slope(), 1e-12);
        assertEquals(
                0.02 * Math.sqrt(250) / 0.5 / Math.max(1, jets.sdsr()),
                jets.trend().score(),
                1e-12);
    }

    @Test
    void theJetsAndTheAdjointAgreeOnSeriesInAnyOrder() {
        var random = new SplittableRandom(1);
        for (int trial = 0; trial < 20; trial++) {
            List<Survey> surveys = IntStream.range(0, 8)
                    .mapToObj(i -> new Survey(
                            "s" + random.nextInt(3),
                            "all",
                            2000 + i,
                            random.nextDouble(500, 2000),
                            random.nextDouble(0.1, 0.5)))
                    .toList();
            var space = new Jet.Space(surveys.size());
            space.setOrder(1);
            Jet[] totals = space.jets(surveys.size());
            var jets = new SurveyJets(
                    new SurveyLikelihood(surveys, Map.of("s0", 1.0)), List.of(), totals, false, space, new Registry());
            var plain = new SurveyLikelihood(surveys, Map.of("s0", 1.0));
            plain.setCvAdd(random.nextDouble(0.3));
            jets.setCvAdd(space.jet().set(plain.cvAdd()));
            for (int i = 0; i < totals.length; i++) {
                totals[i].setVariable(i, random.nextDouble(6, 8)).exp();
                plain.predict(i, Math.log(totals[i].value()), 0);
            }
            Jet objective = space.jet();
            double term = jets.addTo(objective);
            assertEquals(term, plain.evaluate(), 1e-12 * term);
            assertEquals(plain.sdsr(), jets.sdsr(), 1e-12);
            for (int i = 0; i < totals.length; i++) {
                assertEquals(objective.first(i), plain.slope(i), 1e-10);
            }
        }
    }
}
