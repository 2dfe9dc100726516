package org.rorqual.internal.analysis.resample;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.resample.CrossDesign.Pair;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Workspace;

/**
 * Draws each truth's data as its bootstrap does, and fits every formulation to them. A replicate's row is a {@link Bundle} of one
 * part for each tested pair. A part has the objective, the AIC or NaN, and then what the fitted formulation reports. Beside each
 * value, its series holds 1 if the Hessian's 95% interval covers the true value, 0 if it does not, and NaN without one.
 */
public final class CrossTest implements SimulationStudy {
    public static final int OBJECTIVE = 0;
    public static final int AIC = 1;
    public static final int FIELDS = 2;

    private final CrossDesign design;
    private final AicContest contest;
    private final long seed;
    private final boolean searching;
    private final RunControl run;

    /** A replicate of many pairs is long, so it asks the run between truths whether it has been cancelled. */
    public CrossTest(CrossDesign design, AicContest contest, long seed, boolean searching, RunControl run) {
        this.design = design;
        this.contest = contest;
        this.seed = seed;
        this.searching = searching;
        this.run = run;
    }

    /** About how much memory one pair takes in a row, and again while it is summarised. */
    public static long pairBytes(Formulation fitted) {
        return 80 + 12L * (FIELDS + fitted.reported().size());
    }

    public CrossDesign design() {
        return design;
    }

    public AicContest contest() {
        return contest;
    }

    /** The pairs that have a part in each row, in its order. */
    public List<Pair> tested() {
        return design.pairs().stream().filter(Pair::tested).toList();
    }

    /** What the names of a pair's columns begin with. */
    public String prefix(Pair pair) {
        return design.outcomes().get(pair.truth()).name() + " by "
                + design.outcomes().get(pair.fitted()).name() + ": ";
    }

    @Override
    public Layout layout() {
        List<String> columns = new ArrayList<>();
        Map<String, Double> base = new LinkedHashMap<>();
        for (Pair pair : tested()) {
            Stream.concat(
                            Stream.of(Layout.OBJECTIVE, "aic"),
                            design.fit(pair.fitted()).formulation().reported().stream()
                                    .map(NamedQuantity::name))
                    .forEach(name -> columns.add(prefix(pair) + name));
            pair.targets()
                    .forEach(target -> base.put(prefix(pair) + target.quantity().name(), target.truth()));
        }
        return Layout.of(tested().stream().map(this::prefix).toList(), columns, List.of(), base);
    }

    @Override
    public UnaryOperator<Row> arranging(Layout from, Layout to) {
        return from.columns().equals(to.columns())
                ? UnaryOperator.identity()
                : Bundle.changing(from.shape().stream()
                        .map(pair -> to.part(pair).from(from.part(pair)))
                        .toList());
    }

    @Override
    public IntFunction<Row> worker() {
        var worker = new Worker();
        return key -> Bundle.pack(
                key,
                IntStream.range(0, design.size())
                        .filter(truth -> design.pair(truth, truth).tested())
                        .boxed()
                        .flatMap(truth -> worker.under(truth, key).stream())
                        .toList());
    }

    private final class Worker {
        private final RandomStream random = new RandomStream();
        private final Map<Integer, Workspace> sources = new HashMap<>();
        private final Map<Integer, TrueStock> truths = new HashMap<>();
        private final Map<Integer, PairFitter> fitters = new HashMap<>();
        private final Map<Integer, PairFitter> rankers = new HashMap<>();
        private final List<List<Integer>> entrants =
                IntStream.range(0, design.size()).mapToObj(contest::entrants).toList();

        /** The parts of one truth. */
        List<Row> under(int truth, int key) {
            run.checkCancelled();
            Workspace source =
                    sources.computeIfAbsent(truth, _ -> design.fit(truth).refitter().workspace);
            double[] simulated = new double[source.observations()];
            TrueStock stock = truths.computeIfAbsent(
                    truth, _ -> new TrueStock(design.fit(truth).formulation()));
            String failure = "";
            try {
                source.simulate(random.seek(seed, key), simulated);
                stock.follow(source, design.fit(truth).best().x());
            } catch (NoResultException none) {
                failure = String.valueOf(none.getMessage());
            }
            Map<Integer, Row> parts = new TreeMap<>();
            for (int fitted = 0; fitted < design.size(); fitted++) {
                Pair pair = design.pair(truth, fitted);
                if (pair.tested()) {
                    parts.put(fitted, failure.isEmpty() ? fit(pair, simulated, stock, key) : Row.failed(key, failure));
                }
            }
            if (failure.isEmpty()) {
                rank(entrants.get(truth), parts);
            }
            return List.copyOf(parts.values());
        }

        private PairFitter fitter(int fitted) {
            return fitters.computeIfAbsent(fitted, _ -> new PairFitter(design.fit(fitted), searching));
        }

        private Row fit(Pair pair, double[] simulated, TrueStock stock, int key) {
            PairFitter fitter = fitter(pair.fitted());
            design.transfer(pair).apply(simulated, fitter.data);
            return fitter.fit(key, pair.targets(), stock);
        }

        /** Leaves each part with an AIC that compares with the others', or none. */
        private void rank(List<Integer> ranked, Map<Integer, Row> parts) {
            Map<Integer, Double> again = new HashMap<>();
            double[] dataWeights = {};
            for (int entrant : ranked) {
                if (contest.fit(entrant).equals(design.fit(entrant))) {
                    continue;
                }
                PairFitter ranker =
                        rankers.computeIfAbsent(entrant, _ -> new PairFitter(contest.fit(entrant), searching));
                boolean leads = again.isEmpty();
                boolean led = leads
                        || !again.getOrDefault(ranked.getFirst(), Double.NaN).isNaN();
                again.put(entrant, led ? ranker.aic(fitter(entrant).data, dataWeights) : Double.NaN);
                dataWeights = leads ? ranker.dataWeights() : dataWeights;
            }
            parts.forEach((fitted, part) -> {
                if (!part.failed()) {
                    part.values()[AIC] =
                            ranked.contains(fitted) ? again.getOrDefault(fitted, part.values()[AIC]) : Double.NaN;
                }
            });
        }
    }
}
