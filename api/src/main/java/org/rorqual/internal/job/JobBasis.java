package org.rorqual.internal.job;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.GivenStocks;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.project.LongerFit;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.future.Assessor;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.study.Study;
import org.rorqual.model.CatchRule;

/** What a subject's advice rests on. It fits only when it is asked to, and remembers the warnings of the fits that were used. */
public final class JobBasis implements Basis {
    private final Subject subject;
    private final RunControl run;
    private final long seed;
    private final Map<String, CatchRule> ownRules;
    private final Map<String, JobBasis> scenarios = new TreeMap<>();
    private final Map<Object, Preparation> kept = new HashMap<>();
    private @Nullable Refitter best;

    public JobBasis(Subject subject, RunControl run, long seed, Map<String, CatchRule> ownRules) {
        this.subject = subject;
        this.run = run;
        this.seed = seed;
        this.ownRules = ownRules;
    }

    public Subject subject() {
        return subject;
    }

    public Fit fitted() {
        Fit fitted = subject.fitted(run);
        fitted.requireConverged();
        best = best == null ? fitted.refitter() : best;
        return fitted;
    }

    /** Those of the input alone, if no fit was used. */
    public List<String> warnings() {
        List<String> own = best == null ? subject.inputWarnings() : fitted().warnings();
        List<String> all = new ArrayList<>(own);
        scenarios.forEach((name, other) -> other.warnings().stream()
                .filter(warning -> !own.contains(warning))
                .forEach(warning -> all.add("In the estimator " + name + ": " + warning)));
        return all;
    }

    @Override
    public Workspace best() {
        return subject.formulation().model().hasFit()
                ? fitted().refitter().workspace
                : subject.formulation().model().evaluator();
    }

    @Override
    public double quantity(String name) {
        if (!subject.formulation().model().hasFit()) {
            return subject.formulation().catalog().find(name).at(best(), new double[0]);
        }
        NamedQuantity quantity = fitted().formulation().catalog().find(name);
        return Objects.requireNonNull(best).value(quantity);
    }

    @Override
    public double error(String name) {
        Fit fit = fitted();
        return fit.estimate(fit.formulation().catalog().find(name), fit.refitter())
                .se();
    }

    @Override
    public Preparation kept(Object key, Supplier<Preparation> work) {
        return kept.computeIfAbsent(key, _ -> work.get());
    }

    /** The stocks that come with an assessment made elsewhere. */
    public Ensemble given(int size) {
        return new GivenStocks(subject.formulation(), seed, size);
    }

    @Override
    public long seed() {
        return seed;
    }

    @Override
    public void each(int count, IntConsumer task) {
        run.silent().map("", count, () -> task, (own, index) -> {
            own.accept(index);
            return index;
        });
    }

    @Override
    public Map<String, CatchRule> ownRules() {
        return ownRules;
    }

    @Override
    public Assessor assessor(String scenario) {
        JobBasis other = scenario.isEmpty()
                ? this
                : scenarios.computeIfAbsent(
                        scenario,
                        _ -> new JobBasis(
                                new Subject(
                                        subject.file("trial"),
                                        subject.choices().beside(subject.scenarioOrBase(scenario))),
                                run,
                                seed,
                                Map.of()));
        return new StudyAssessor(other, other.subject.study().orElseThrow());
    }

    private record StudyAssessor(JobBasis basis, Study study) implements Assessor {
        @Override
        public Advice advice() {
            return study.advice();
        }

        @Override
        public Specification.Case recorded() {
            return study.asRead();
        }

        @Override
        public Supplier<Workspace> workspaces(Specification.Case longer) {
            return study.bind(longer).model()::evaluator;
        }

        @Override
        public Supplier<Refit> refits(Specification.Case longer) {
            return LongerFit.of(study.bind(longer).following(basis.fitted().formulation()), basis.fitted());
        }
    }
}
