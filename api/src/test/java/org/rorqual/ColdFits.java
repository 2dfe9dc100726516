package org.rorqual;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.normal.NormalDraws;
import org.rorqual.internal.analysis.project.Trial;
import org.rorqual.internal.future.Assessor;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.job.JobBasis;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.Specification.Case;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.FishDynamics;
import org.rorqual.internal.model.capability.Tabulated;
import org.rorqual.internal.modelfile.ModelFile.Choices;

/** Runs a state-space trial, and fits the data of each of its refits again from the model's own start. */
final class ColdFits {
    /** The last years of an assessment's data, and the SSB in that of its catches by each fit. */
    record Pair(int lastCatch, int lastSurvey, double warm, double cold) {}

    private ColdFits() {}

    static List<Pair> ofTrial(Path file, Map<String, String> settings, int simulations) {
        Subject subject = Subject.open(file, new Choices("", settings, Map.of()));
        var basis = new JobBasis(subject, RunControl.quiet(1), 1, Map.of());
        List<Pair> pairs = new ArrayList<>();
        Basis watched = after(
                Basis.class,
                basis,
                "assessor",
                (assessor, _) -> after(
                        Assessor.class,
                        (Assessor) assessor,
                        "refits",
                        (refits, longer) -> (Supplier<Assessor.Refit>) () -> {
                            var refit = (Assessor.Refit) ((Supplier<?>) refits).get();
                            return after(Assessor.Refit.class, refit, "from", (found, _) -> {
                                pairs.add(pair(subject, (Case) longer, refit.workspace()));
                                return found;
                            });
                        }));
        var trial = new Trial(
                List.of(new Trial.Arm(
                        Objects.requireNonNull(subject.advice("trial").trial(watched).outlook),
                        new NormalDraws(basis.fitted(), 1, simulations))),
                1);
        trial.projection(
                0, IntStream.range(0, simulations).mapToObj(trial.worker()).toList());
        return pairs;
    }

    /** The same object, where a function of what one method returns and of its first argument has the last word. */
    private static <T> T after(Class<T> type, T own, String name, BiFunction<Object, Object, Object> change) {
        InvocationHandler handler = (_, method, arguments) -> {
            Object result = method.invoke(own, arguments);
            return method.getName().equals(name) ? change.apply(result, arguments[0]) : result;
        };
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private static Pair pair(Subject subject, Case longer, Workspace refitted) {
        int last = FishDynamics.of(refitted).lastYear();
        double warm = FishDynamics.of(refitted).ssb(last);
        var seen = refitted.capabilities().find(Tabulated.class).orElseThrow().tables().stream()
                .filter(table -> table.name().equals("observations"))
                .findFirst()
                .orElseThrow()
                .rows();
        double[] values = seen.stream()
                .sorted(Comparator.comparing(row -> (Integer) row.get(1)))
                .mapToDouble(row -> (Double) row.get(3))
                .toArray();
        Case same = new Case(longer.specification(), longer.specification().observed(longer.data(), values));
        Workspace cold = Fitter.fit(subject.study().orElseThrow().bind(same), RunControl.quiet(1))
                .refitter()
                .workspace;
        return new Pair(
                last,
                seen.stream().mapToInt(row -> (Integer) row.get(1)).max().orElseThrow(),
                warm,
                FishDynamics.of(cold).ssb(last));
    }
}
