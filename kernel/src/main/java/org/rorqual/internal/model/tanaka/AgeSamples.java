package org.rorqual.internal.model.tanaka;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.model.capability.LabelledData.Datum;
import org.rorqual.internal.model.capability.LabelledData.Kind;
import org.rorqual.internal.model.tanaka.TanakaProblem.Cell;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.stock.Abundance;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.AgeSample;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.stock.Survey;

/**
 * The data of the average mortality as one flat array: the log estimate of each stratum in each round, then for each
 * cell its abundance and its numbers aged. Ages are pooled into the bands that the lower ages need.
 */
final class AgeSamples {
    final double[] data;
    /** The number of surveys: one for each stratum in each round. */
    final int surveys;

    /** By round, whether every cell has aged animals. The other rounds serve the trend alone. */
    final boolean[] aged;

    final int[] years;
    final double[] samplingVariance;
    private final TanakaProblem problem;
    private final Cell[] cells;
    private final int[] surveyOf;
    private final int[] edges;
    private final int sexes;
    private final int stride;
    private final double[] older;
    private final double[] bySex;

    AgeSamples(TanakaProblem problem) {
        this.problem = problem;
        int strata = problem.settings().strata().size();
        surveys = strata * problem.rounds().size();
        cells = problem.rounds().stream().flatMap(List::stream).toArray(Cell[]::new);
        edges = IntStream.concat(
                        IntStream.of(0),
                        problem.settings().lowerAges().stream()
                                .flatMapToInt(b ->
                                        IntStream.of(b, b + problem.settings().interval())))
                .distinct()
                .sorted()
                .toArray();
        sexes = Arrays.stream(cells).mapToInt(cell -> cell.aged().length).max().orElseThrow();
        stride = 1 + sexes * edges.length;
        data = new double[surveys + cells.length * stride];
        years = new int[surveys];
        samplingVariance = new double[surveys];
        surveyOf = new int[cells.length];
        older = new double[problem.rounds().size() * edges.length];
        bySex = new double[sexes];
        aged = new boolean[problem.rounds().size()];
        int c = 0;
        for (int round = 0; round < problem.rounds().size(); round++) {
            aged[round] = problem.rounds().get(round).stream().allMatch(cell -> cell.animals() > 0);
            for (Cell cell : problem.rounds().get(round)) {
                int survey = round * strata + cell.stratum();
                surveyOf[c] = survey;
                years[survey] = cell.year();
                data[survey] += cell.estimate();
                samplingVariance[survey] += cell.cv() * cell.estimate() * cell.cv() * cell.estimate();
                data[at(c)] = cell.estimate();
                for (int sex = 0; sex < cell.aged().length; sex++) {
                    for (int age = 0, band = 0; age < cell.aged()[sex].length; age++) {
                        band += band + 1 < edges.length && age == edges[band + 1] ? 1 : 0;
                        data[at(c) + 1 + sex * edges.length + band] += cell.aged()[sex][age];
                    }
                }
                c++;
            }
        }
        for (int i = 0; i < surveys; i++) {
            samplingVariance[i] /= data[i] * data[i];
            data[i] = Elementary.log(data[i]);
        }
    }

    /** The data with the estimates and ages of such an array. The cells of a survey are numbered as its school sizes. */
    StockData asData(StockData recorded, double[] from) {
        double[] sums = new double[surveys];
        IntStream.range(0, cells.length).forEach(c -> sums[surveyOf[c]] += from[at(c)]);
        String series = recorded.estimates().getFirst().survey().series();
        List<Abundance> estimates = new ArrayList<>();
        List<AgeSample> samples = new ArrayList<>();
        for (int c = 0; c < cells.length; c++) {
            String stratum = problem.settings().strata().get(cells[c].stratum());
            String school = cells.length > surveys ? Integer.toString(c) : "";
            double estimate = from[at(c)] / sums[surveyOf[c]] * StrictMath.exp(from[surveyOf[c]]);
            estimates.add(new Abundance(
                    new Survey(series, stratum, cells[c].year(), estimate, cells[c].cv()),
                    school,
                    "the simulated surveys"));
            for (int i = 0; i < stride - 1; i++) {
                samples.add(new AgeSample(
                        stratum,
                        cells[c].year(),
                        school,
                        sexes > 1 ? Integer.toString(i / edges.length) : "",
                        band(i % edges.length),
                        from[at(c) + 1 + i]));
            }
        }
        return recorded.withEstimates(estimates).withSamples(samples);
    }

    /** What each place stands for. The values must still be the recorded ones. */
    List<Datum> labelled() {
        List<Datum> all = new ArrayList<>();
        List<String> strata = problem.settings().strata();
        for (int i = 0; i < surveys; i++) {
            all.add(Datum.of(
                    i,
                    Kind.LOGARITHM,
                    "the survey of " + strata.get(i % strata.size()),
                    years[i],
                    StrictMath.exp(data[i])));
        }
        int[] schools = new int[surveys];
        for (int c = 0; c < cells.length; c++) {
            int school = ++schools[surveyOf[c]];
            String name = "stratum " + strata.get(cells[c].stratum())
                    + (cells.length > surveys ? ", school size " + school : "");
            all.add(Datum.of(at(c), Kind.AMOUNT, "the abundance of " + name, cells[c].year(), data[at(c)]));
            for (int i = 0; i < stride - 1; i++) {
                all.add(new Datum(
                        at(c) + 1 + i,
                        Kind.COUNT,
                        name + (sexes > 1 ? ", sex " + (1 + i / edges.length) : ""),
                        List.of(cells[c].year()),
                        band(i % edges.length),
                        data[at(c) + 1 + i]));
            }
        }
        return all;
    }

    private AgeGroup band(int band) {
        return new AgeGroup(edges[band], band + 1 < edges.length ? edges[band + 1] - 1 : AgeGroup.OPEN);
    }

    private int at(int cell) {
        return surveys + cell * stride;
    }

    private static double sum(double[] values, int from, int count) {
        double sum = 0;
        for (int i = from; i < from + count; i++) {
            sum += values[i];
        }
        return sum;
    }

    /** X for a lower age, from data laid out as {@link #data}. NaN if a round has no animal old enough. */
    double x(double[] from, int lowerAge) {
        int bands = edges.length;
        Arrays.fill(older, 0);
        for (int c = 0; c < cells.length; c++) {
            double weight = from[at(c)] / sum(from, at(c) + 1, stride - 1);
            int round = surveyOf[c] / problem.settings().strata().size();
            for (int i = 0; i < stride - 1; i++) {
                older[round * bands + i % bands] += weight * from[at(c) + 1 + i];
            }
        }
        int earlier = Arrays.binarySearch(edges, lowerAge);
        int later = Arrays.binarySearch(edges, lowerAge + problem.settings().interval());
        int pairs = 0;
        double sum = 0;
        for (int k = 0; k + 1 < aged.length; k++) {
            if (aged[k] && aged[k + 1]) {
                sum += Elementary.log(shareFrom(k, earlier) / shareFrom(k + 1, later));
                pairs++;
            }
        }
        return sum / (pairs * problem.settings().interval());
    }

    private double shareFrom(int round, int band) {
        return sum(older, round * edges.length + band, edges.length - band)
                / sum(older, round * edges.length, edges.length);
    }

    /** Draws new data: abundance lognormal, sex binomial and ages multinomial, cell by cell. */
    void resample(RandomGenerator random, double[] into) {
        System.arraycopy(data, 0, into, 0, data.length);
        Arrays.fill(into, 0, surveys, 0);
        for (int c = 0; c < cells.length; c++) {
            into[at(c)] *= Elementary.exp(cells[c].cv() * random.nextGaussian());
            into[surveyOf[c]] += into[at(c)];
            for (int sex = 0; sex < sexes; sex++) {
                bySex[sex] = sum(data, at(c) + 1 + sex * edges.length, edges.length);
            }
            double animals = sum(bySex, 0, sexes);
            Draws.multinomial(random, animals > 0 ? Math.max(1, Math.round(animals)) : 0, bySex, 0, 1, sexes);
            for (int sex = 0; sex < sexes; sex++) {
                Draws.multinomial(random, (long) bySex[sex], into, at(c) + 1 + sex * edges.length, 1, edges.length);
            }
        }
        for (int i = 0; i < surveys; i++) {
            into[i] = Elementary.log(into[i]);
        }
    }
}
