package org.rorqual.internal.bench.calibration;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.model.tanaka.Rounds;
import org.rorqual.internal.stock.Abundance;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.AgeSample;
import org.rorqual.internal.stock.StockData;

/** A steady stock with a fit's M, sizes and additional variances. Each survey ages as many animals as the recorded one did. */
record TanakaTruth(StockData recorded, Map<String, Double> fitted) implements Truth {
    private static final int OLDEST = 200;

    @Override
    public Drawn draw(RandomGenerator random) {
        double m = Truth.of(fitted, "M");
        List<Abundance> estimates = new ArrayList<>();
        List<AgeSample> samples = new ArrayList<>();
        for (Abundance each : recorded.estimates()) {
            String stratum = each.survey().area();
            double sd = Math.sqrt(each.survey().cv() * each.survey().cv() + Truth.of(fitted, "v2." + stratum));
            estimates.add(each.of(Truth.of(fitted, "N." + stratum) * Truth.lognormal(random, sd)));
            double aged = recorded.samples().stream()
                    .filter(row -> Rounds.belongs(row, each.survey()))
                    .mapToDouble(AgeSample::animals)
                    .sum();
            double[] byAge = IntStream.range(0, OLDEST)
                    .mapToDouble(a -> StrictMath.exp(-m * a))
                    .toArray();
            Draws.multinomial(random, Math.round(aged), byAge, 0, 1, OLDEST);
            for (int age = 1; age <= OLDEST; age++) {
                samples.add(new AgeSample(stratum, each.year(), "", "", new AgeGroup(age, age), byAge[age - 1]));
            }
        }
        Map<String, Double> values = new LinkedHashMap<>(fitted);
        values.put("r", 0.0);
        return new Drawn(recorded.withEstimates(estimates).withSamples(samples), values, _ -> Double.NaN);
    }
}
