package org.rorqual.internal.model.vpa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.model.capability.LabelledData.Datum;
import org.rorqual.internal.model.vpa.terms.Compositions;
import org.rorqual.internal.model.vpa.terms.ReadTwice;
import org.rorqual.internal.model.vpa.terms.Surveys;
import org.rorqual.internal.stock.Abundance;
import org.rorqual.internal.stock.AgePair;
import org.rorqual.internal.stock.AgeSample;
import org.rorqual.internal.stock.StockData;

/** The data that a bootstrap draws anew, as one flat array: the log survey estimates, each fleet's padded table, and the counts of animals read twice. */
record Observations(Surveys surveys, Compositions[] fleets, ReadTwice[] readTwice) {
    /** The data with such an array's estimates and ages in place of their own. The removals stay. */
    static StockData asData(VpaProblem problem, StockData data, double[] values) {
        List<Abundance> estimates = new ArrayList<>(data.estimates());
        estimates.sort(Comparator.comparing(each -> each.survey().series()));
        int offset = estimates.size();
        Calendar calendar = Calendar.of(problem);
        List<AgeSample> samples = new ArrayList<>();
        for (FleetData fleet : FleetData.all(problem, calendar)) {
            samples.addAll(fleet.samples(values, offset, calendar));
            offset += fleet.observed().length;
        }
        List<AgePair> pairs = new ArrayList<>();
        for (String table : problem.settings().readTwice().keySet()) {
            pairs.addAll(ReadTwice.pairs(table, problem.settings().maxAge(), values, offset));
            offset += ReadTwice.size(problem.settings().maxAge());
        }
        return data.withSamples(samples)
                .withPairs(pairs)
                .withEstimates(IntStream.range(0, estimates.size())
                        .mapToObj(i -> estimates.get(i).of(StrictMath.exp(values[i])))
                        .toList());
    }

    List<Datum> data(Vpa model) {
        List<Datum> all = new ArrayList<>(surveys.likelihood.data(0));
        int offset = all.size();
        for (FleetData fleet : model.fleets()) {
            all.addAll(fleet.data(offset, model.problem(), model.calendar()));
            offset += fleet.observed().length;
        }
        for (ReadTwice table : readTwice) {
            all.addAll(table.data(offset));
            offset += table.size();
        }
        return all;
    }

    int size() {
        return surveys.likelihood.size()
                + Arrays.stream(fleets).mapToInt(Compositions::size).sum()
                + Arrays.stream(readTwice).mapToInt(ReadTwice::size).sum();
    }

    void simulate(RandomGenerator random, double[] values) {
        surveys.simulate(random, values);
        int offset = surveys.likelihood.size();
        for (Compositions fleet : fleets) {
            fleet.simulate(random, values, offset);
            offset += fleet.size();
        }
        for (ReadTwice table : readTwice) {
            table.simulate(random, values, offset);
            offset += table.size();
        }
    }

    void observe(double[] values) {
        surveys.likelihood.observe(values, 0);
        int offset = surveys.likelihood.size();
        for (Compositions fleet : fleets) {
            fleet.observe(values, offset);
            offset += fleet.size();
        }
        for (ReadTwice table : readTwice) {
            table.observe(values, offset);
            offset += table.size();
        }
    }
}
