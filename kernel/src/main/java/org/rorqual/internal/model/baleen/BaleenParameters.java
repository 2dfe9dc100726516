package org.rorqual.internal.model.baleen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.baleen.BaleenProblem.RecruitmentSeries;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.model.baleen.BaleenSpecification.Setting;
import org.rorqual.internal.model.baleen.BaleenSpecification.Use;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.stock.Survey;
import org.rorqual.model.Parameter;

/**
 * MSYR, ln K1 and the ratios Ki / K1; and then, unless they are constants, M, cv_add, MSYL, ln first_depletion, each die-off's
 * survival and the log of each uncertain scale.
 */
final class BaleenParameters {
    static final int MSYR = 0;
    static final int LOG_K1 = 1;
    private static final double LEAST_DEPLETION = 0.02;

    /** A posterior keeps a scale within this factor of the file's. */
    private static final double SCALE_RANGE = 5;

    /** The start of MSYR, its upper bound, and the setting that this comes from. */
    record MsyrRange(double start, double bound, String boundBy) {}

    /** On a parameter's working scale, a large change and the range to search. */
    record Span(double scale, double least, double most) {}

    /** A setting, with its place among the parameters or -1. */
    record Slot(int index, double value, boolean logarithmic) {
        Jet at(double[] x, Jet into) {
            if (index < 0) {
                return into.set(value);
            }
            return logarithmic ? into.setVariable(index, x[index]).exp() : into.setVariable(index, x[index]);
        }
    }

    final Slot mortality;
    final Slot cvAdd;
    final Slot level;
    final Slot firstDepletion;
    final List<Slot> survivals;
    final List<Slot> scales;
    final List<Span> spans = new ArrayList<>();
    private final Registry registry;

    /** Takes whether the uncertain scales are free, as they are in a posterior. */
    BaleenParameters(BaleenProblem problem, MsyrRange msyr, boolean freeScales, Registry registry) {
        this.registry = registry;
        BaleenSpecification settings = problem.settings();
        Double rate = settings.msy().rate();
        registry.add(
                Parameter.real(settings.msy().on().msyrName, msyr.start)
                        .within(0, msyr.bound)
                        .searchedOver(0, msyr.bound),
                rate);
        registry.markBoundBy(MSYR, msyr.boundBy);
        spans.add(new Span(0.04, 0, rate == null ? msyr.bound : rate));
        addCapacity(problem);
        mortality = add(
                problem.mortality(),
                Parameter.real("M", problem.mortality().value()).within(0.005, 0.3),
                new Span(0.04, 0.005, 0.3));
        cvAdd = add(
                settings.cvAdd(),
                Parameter.real("cv_add", settings.cvAdd().value()).within(0, 2),
                new Span(0.2, 0.02, 0.6));
        level = add(
                settings.msy().level(),
                Parameter.real("msyl", settings.msy().level().value()).within(0.4, 0.9),
                new Span(0.15, 0.45, 0.85));
        firstDepletion = add(
                settings.firstDepletion(),
                Parameter.positive("first_depletion", settings.firstDepletion().value())
                        .within(LEAST_DEPLETION, 1),
                new Span(0.5, StrictMath.log(LEAST_DEPLETION), 0));
        survivals = settings.dieOffs().stream()
                .map(event -> add(
                        event.survival(),
                        Parameter.real(
                                        "survival." + event.name(),
                                        event.survival().value())
                                .within(0.3, 1),
                        new Span(0.2, 0.5, 1)))
                .toList();
        scales = settings.fleets().stream()
                .filter(BaleenSpecification.FleetUse::uncertain)
                .map(fleet -> add(
                        new Setting(fleet.scale(), freeScales ? Use.ESTIMATED : Use.HELD),
                        Parameter.positive("scale." + fleet.name(), fleet.scale())
                                .within(fleet.scale() / SCALE_RANGE, fleet.scale() * SCALE_RANGE),
                        new Span(0.3, StrictMath.log(fleet.scale()) - 0.4, StrictMath.log(fleet.scale()) + 0.4)))
                .toList();
    }

    private void addCapacity(BaleenProblem problem) {
        double size = startingCapacity(problem);
        Parameter first = Parameter.positive("K1", size).searchedOver(size / 12, 2 * size);
        registry.add(first);
        // A stock of several times all the catches together is safe from them.
        double safe = 8 * Elementary.exp(first.start())
                + 3
                        * Arrays.stream(problem.catches())
                                .flatMapToDouble(Arrays::stream)
                                .sum();
        Setting depletion = problem.settings().firstDepletion();
        spans.add(new Span(
                0.5,
                first.start() - 8,
                Elementary.log(safe / (depletion.estimated() ? LEAST_DEPLETION : depletion.value()))));
        for (int i = 1; i < problem.levels(); i++) {
            registry.add(Parameter.real("K" + (i + 1) + "/K1", 1)
                    .within(0, problem.settings().mostRatio()));
            spans.add(new Span(2, 0.1, problem.settings().mostRatio()));
        }
    }

    private Slot add(Setting setting, Parameter estimated, Span span) {
        if (setting.use() == Use.CONSTANT) {
            return new Slot(-1, setting.value(), false);
        }
        spans.add(span);
        return new Slot(
                registry.add(estimated, setting.use() == Use.HELD ? setting.value() : null),
                setting.value(),
                estimated.isLogarithmic());
    }

    /** The size that the data suggest, whatever the catches need. */
    private static double startingCapacity(BaleenProblem problem) {
        Productivity unexploited = Productivity.of(problem, 0);
        RecruitmentSeries series = problem.recruitment();
        double calves = series != null
                ? Arrays.stream(series.numbers()).average().orElseThrow()
                        / (2 * series.halfWidth() + 1)
                        * Elementary.exp(problem.mortality().value() * series.age())
                : problem.surveys().stream()
                                .mapToDouble(Survey::estimate)
                                .average()
                                .orElseThrow()
                        / unexploited.perCalf(Part.AGES_1_PLUS).value();
        return Math.max(1, calves / 2 * unexploited.perCalf(Part.MATURE).value());
    }
}
