package org.rorqual.internal.model.vpa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.Chebyshev;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.vpa.VpaSpecification.Line;
import org.rorqual.internal.model.vpa.VpaSpecification.Logistic;
import org.rorqual.internal.model.vpa.VpaSpecification.Steps;
import org.rorqual.internal.model.vpa.VpaSpecification.StockRecruitment;
import org.rorqual.internal.model.vpa.hessian.Sensitivity;
import org.rorqual.internal.model.vpa.outputs.MsyRates;
import org.rorqual.internal.model.vpa.outputs.Trajectories;
import org.rorqual.internal.model.vpa.state.AgeCurve;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.model.vpa.state.Exhaustion;
import org.rorqual.internal.model.vpa.state.LogisticSelectivity;
import org.rorqual.internal.model.vpa.state.Maturity;
import org.rorqual.internal.model.vpa.state.StepSelectivity;
import org.rorqual.internal.model.vpa.state.Survivorship;
import org.rorqual.internal.model.vpa.terms.AgeingCv;
import org.rorqual.internal.model.vpa.terms.AreaShares;
import org.rorqual.internal.model.vpa.terms.Capacity;
import org.rorqual.internal.model.vpa.terms.Compositions;
import org.rorqual.internal.model.vpa.terms.ExpectedCatches;
import org.rorqual.internal.model.vpa.terms.ReadTwice;
import org.rorqual.internal.model.vpa.terms.Recruitment;
import org.rorqual.internal.model.vpa.terms.RecruitmentWalk;
import org.rorqual.internal.model.vpa.terms.Surveys;
import org.rorqual.internal.model.vpa.terms.SurvivorsJacobian;
import org.rorqual.internal.model.vpa.terms.Term;
import org.rorqual.internal.model.vpa.terms.Terms;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.stock.Ageing.Reader;

/** Builds the parts of ADAPT-VPA for one thread. The order in which they register is that of the parameters and outputs. */
public final class VpaParts {
    public final Calendar calendar;
    public final Cohorts cohorts;
    public final Exhaustion exhaustion;
    public final Sensitivity sensitivity;
    public final Compositions[] fleets;
    public final ReadTwice[] readTwice;
    public final AreaShares shares;
    public final Surveys surveys;
    public final @Nullable Recruitment recruitment;
    public final @Nullable SurvivorsJacobian jacobian;
    public final Terms terms;
    /** On the cohort grid: those recorded, or the expected ones that stand for them. */
    public final double[] removals;

    final VpaWeights weights;

    VpaParts(Vpa model, Registry registry) {
        VpaProblem problem = model.problem();
        calendar = model.calendar();
        StockRecruitment settings = problem.settings().stockRecruitment();
        double[] sizes = model.areaSizes();
        double size = Arrays.stream(sizes).sum();
        double rate = Survivorship.startingRate(calendar) * calendar.step();
        // Without a curve nothing reads the adults, and the recruits alone are kept apart.
        var maturity =
                new Maturity(settings == null ? AdultAge.constant(calendar.step() + 1) : settings.adultAge(), calendar);

        Cohorts.register(calendar, settings != null, size * rate, registry);
        var survivorship = new Survivorship(
                problem.settings().mortality(),
                calendar,
                settings == null || settings.capacityYears().size() < 2,
                registry);
        Capacity capacity = settings == null
                ? null
                : new Capacity(
                        problem, settings, calendar, size * Elementary.exp(-rate * maturity.wholeClass) / 2, registry);
        cohorts = new Cohorts(
                calendar, survivorship, maturity, capacity == null ? -1 : capacity.firstLevel, model.oneAnimal());
        exhaustion = new Exhaustion(calendar, cohorts);
        sensitivity = new Sensitivity(cohorts);
        recruitment = settings == null || capacity == null
                ? null
                : new Recruitment(
                        problem, settings, calendar, model.fleets(), cohorts, capacity, sensitivity, registry);
        RecruitmentWalk walk = model.walkSd() > 0 ? new RecruitmentWalk(cohorts, sensitivity, model, registry) : null;
        jacobian = problem.settings().density() == null ? null : new SurvivorsJacobian(cohorts, sensitivity);
        Function<Reader, AgeingCv> cvs = ageingCvs(registry);
        fleets = compositions(model, cvs, cohorts, sensitivity, registry);
        readTwice = problem.settings().readTwice().entrySet().stream()
                .map(table -> new ReadTwice(table.getKey(), problem.pairs(), cvs.apply(table.getValue())))
                .toArray(ReadTwice[]::new);
        if (IntStream.range(1, fleets.length)
                .anyMatch(i -> fleets[i].data.first() < fleets[i - 1].data.first() + fleets[i - 1].data.columns())) {
            cohorts.expectSharedYears();
        }
        if (recruitment != null) {
            new MsyRates(calendar, cohorts, recruitment).register(List.of(fleets), registry);
        }
        shares = new AreaShares(problem, calendar, Surveys.surveyedSteps(problem, calendar), sizes, registry);
        surveys = new Surveys(problem, calendar, cohorts, shares, sensitivity, registry);
        removals = model.removals().clone();
        cohorts.setRemovals(removals);
        weights = new VpaWeights(
                problem,
                shares,
                surveys,
                fleets,
                problem.settings().expectedCatches()
                        ? new ExpectedCatches(model.removals(), removals, cohorts, fleets)
                        : null,
                registry);
        registerTrajectories(problem, registry);

        List<Term> all = new ArrayList<>(List.of(shares, surveys));
        all.addAll(List.of(fleets));
        all.addAll(List.of(readTwice));
        Stream.<@Nullable Term>of(walk, recruitment, capacity, jacobian)
                .filter(Objects::nonNull)
                .forEach(all::add);
        terms = new Terms(all);
        sensitivity.allocateRows(registry.size());
    }

    /** Registers each estimated CV when it is first asked for. Readers with other biases may share it. */
    private static Function<Reader, AgeingCv> ageingCvs(Registry registry) {
        Map<String, AgeingCv> byName = new HashMap<>();
        return reader -> {
            if (reader.parameter() == null) {
                return new AgeingCv(reader, -1, new Chebyshev());
            }
            AgeingCv first = byName.computeIfAbsent(
                    reader.parameter(),
                    name -> new AgeingCv(reader, registry.add(AgeingCv.parameter(name, reader.cv())), new Chebyshev()));
            return new AgeingCv(reader, first.parameter(), first.series());
        };
    }

    private static Compositions[] compositions(
            Vpa model, Function<Reader, AgeingCv> cvs, Cohorts cohorts, Sensitivity sensitivity, Registry registry) {
        Map<String, Integer> lines = new HashMap<>();
        List<Compositions> fleets = new ArrayList<>();
        for (FleetData fleet : model.fleets()) {
            AgeCurve selectivity = switch (fleet.sampling().selectivity()) {
                case Logistic form ->
                    new LogisticSelectivity(
                            fleet.name(), form, fleet.sampling().firstAge(), model.calendar(), registry);
                case Steps form -> {
                    Line line = form.line();
                    int parameter = line == null
                            ? -1
                            : lines.computeIfAbsent(
                                    line.owner(),
                                    owner -> StepSelectivity.registerLine(line, model.youngestOnLine(owner), registry));
                    yield new StepSelectivity(fleet.name(), form, parameter, model.calendar(), registry);
                }
            };
            registry.series(
                    "selectivity." + fleet.name(), model.calendar().ageLabels(), Role.DETAIL, selectivity::report);
            fleets.add(new Compositions(fleet, selectivity, cvs, cohorts, sensitivity));
        }
        return fleets.toArray(Compositions[]::new);
    }

    private void registerTrajectories(VpaProblem problem, Registry registry) {
        var trajectories = new Trajectories(calendar, cohorts, sensitivity);
        trajectories.registerNumbers(problem.settings().areas(), shares, registry);
        if (recruitment != null) {
            trajectories.registerRecruitment(recruitment.capacity, registry);
        } else if (problem.settings().adjustment() != null) {
            trajectories.registerAdjustment(problem.settings().adjustment(), removals, registry);
        }
    }
}
