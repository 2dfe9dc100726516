package org.rorqual.internal.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.MarginalEvaluator;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.resample.Bootstrap;
import org.rorqual.internal.bench.stress.SimulatedFish;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.statespace.StateSpaceSpecification;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Inputs;
import org.rorqual.model.Evaluator;

/** The state-space model, as bench/tmb/state-space-timing.R times the template. A model is a case of {@link #CASES}, or a number of years. */
@SuppressWarnings("NullAway.Init")
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class StateSpaceBench extends Timed {
    static final Path CASES = Path.of("..", "shared", "state-space");

    private static final int POINTS = 20;

    @Param("50")
    public String model;

    private Supplier<StockModel> binding;
    private Evaluator evaluator;
    private double[] estimates;
    private IntFunction<Row> replicates;
    private int key;

    /** Binds data that have been read, which compiles the model's derivatives. */
    static Supplier<StockModel> binding(String model) {
        if (model.matches("\\d+")) {
            return new SimulatedFish(0, Integer.parseInt(model))::model;
        }
        Study study = Study.of(new ModelFile(new Inputs(CASES, Map.of()), model + ".toml"));
        return () -> study.bind(study.asRead()).model();
    }

    /** From the model's own start alone, as the template has no search. */
    static Formulation withoutSearch(StockModel model) {
        var none = new Formulation.Searching(0, Map.of());
        return new Formulation(model, new Formulation.Wishes(Map.of(), List.of(), none, List.of(), Map.of(), true));
    }

    @Setup
    public void fit() {
        binding = binding(model);
        Fit fitted = BenchModels.fit(withoutSearch(binding.get()));
        evaluator = new MarginalEvaluator(fitted.refitter());
        estimates =
                Arrays.copyOf(fitted.best().x(), fitted.formulation().model().fixedEffects().length);
        replicates = new Bootstrap(fitted, 1, false).worker();
    }

    /** At points ever further from the estimates. Each finds its mode anew. */
    @Benchmark
    @OperationsPerInvocation(POINTS)
    public double laplaceGradient() {
        double sum = 0;
        for (int i = 1; i <= POINTS; i++) {
            double move = 1e-3 * i;
            double[] x = Arrays.stream(estimates).map(each -> each + move).toArray();
            sum += evaluator.objective(x, new double[x.length]);
        }
        return sum;
    }

    /** The binding, the fit, and the standard error of each year's SSB, Fbar and recruits. */
    @Benchmark
    @Warmup(iterations = 8, time = 1)
    public double coldFit() {
        return errors(Fitter.fit(withoutSearch(binding.get()), RunControl.quiet(1)));
    }

    /** The same with the default search for other optima. */
    @Benchmark
    public double searchedFit() {
        return errors(Fitter.fit(
                new Formulation(binding.get()).withStarts(StateSpaceSpecification.STARTS), RunControl.quiet(1)));
    }

    private static double errors(Fit fitted) {
        fitted.requireConverged();
        Refitter at = fitted.refitter();
        double sum = 0;
        for (NamedQuantity each : fitted.formulation().catalog().elements(Role.TRAJECTORY)) {
            sum += fitted.estimate(each, at).se();
        }
        return sum;
    }

    /** New data, the refit and the row of results. */
    @Benchmark
    public Row replicate() {
        return replicates.apply(key++);
    }
}
