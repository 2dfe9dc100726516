package org.rorqual.internal.model.statespace;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.fish.FishOutputs;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fleet;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Measure;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Observation;
import org.rorqual.internal.model.statespace.StateSpaceSpecification.FleetUse;
import org.rorqual.internal.stock.Span;

/** Says what a state-space model understood of its data and settings. */
final class StateSpaceFacts {
    private static final Set<Measure> TIMED = Set.of(Measure.NUMBERS_AT_AGE, Measure.BIOMASS, Measure.NUMBERS);

    private StateSpaceFacts() {}

    /** Takes the settings of the problem's fleets. */
    static StockModel.Facts of(StateSpaceProblem problem, List<FleetUse> uses) {
        int lastYear = problem.firstYear() + problem.years() - 1;
        Curve curve = problem.numbers().curve();
        Double mScale = problem.mScale();
        Map<String, String> summary = new LinkedHashMap<>();
        summary.put("years", problem.firstYear() + "-" + lastYear);
        summary.put(
                "ages",
                ages(problem, 0, problem.ages() - 1) + (problem.plusGroup() ? "+" : "") + "; Fbar over "
                        + ages(
                                problem,
                                problem.fishery().fbar().first(),
                                problem.fishery().fbar().last()));
        summary.put(
                "F",
                problem.fStates() + " random walks, with "
                        + words(problem.fishing().steps()) + " steps");
        summary.put(
                "recruits",
                curve == null
                        ? "a random walk"
                        : curve == Curve.MEAN ? "about a mean for each period" : "about a " + curve.word + " curve");
        summary.put("M", "as given, times " + (mScale == null ? "an estimated factor" : Text.number(mScale)));
        summary.put("observations", Integer.toString(problem.observations().size()));
        List<List<Observation>> byFleet = IntStream.range(0, uses.size())
                .mapToObj(f -> problem.observations().stream()
                        .filter(each -> each.fleet() == f)
                        .toList())
                .toList();
        List<String> data = new ArrayList<>();
        for (int f = 0; f < uses.size(); f++) {
            List<Observation> own = byFleet.get(f);
            summary.put("fleet " + uses.get(f).fleet().name(), describe(problem, uses.get(f), own));
            data.add(own.stream()
                    .map(each -> new StringBuilder()
                            .append(problem.firstYear() + each.year())
                            .append(' ')
                            .append(each.value()))
                    .collect(Collectors.joining(" ")));
        }
        String values = data.stream().sorted().collect(Collectors.joining("; "));
        int peels = (int) byFleet.getFirst().stream()
                        .mapToInt(Observation::year)
                        .distinct()
                        .count()
                - StateSpaceBinding.FEWEST_YEARS;
        return new StockModel.Facts(
                values,
                IntStream.rangeClosed(lastYear - peels, lastYear).boxed().toList(),
                summary,
                List.of(),
                Map.of(),
                Map.of("it is fitted to other catches or survey values", values),
                FishOutputs.mainResults(problem.fishery().reference()));
    }

    private static String words(Enum<?> choice) {
        return choice.name()
                .toLowerCase(Locale.ROOT)
                .replace('_', ' ')
                .replace("ssb", "SSB")
                .replace("fbar", "Fbar");
    }

    private static String ages(StateSpaceProblem problem, int first, int last) {
        return new Span(first, last).plus(problem.firstAge()).words();
    }

    private static String describe(StateSpaceProblem problem, FleetUse use, List<Observation> own) {
        Fleet fleet = use.fleet();
        var years = new TreeSet<Integer>();
        own.forEach(each -> years.add(problem.firstYear() + each.year()));
        long weighted = own.stream().filter(each -> each.weight() > 0).count();
        return own.size() + " values in " + Text.runs(years) + "; " + words(fleet.measure())
                + (fleet.measure().byAge()
                        ? " " + ages(problem, fleet.firstAge(), fleet.lastAge()) + (fleet.plusGroup() ? "+" : "") + "; "
                                + words(fleet.errors()) + " errors"
                        : "")
                + (TIMED.contains(fleet.measure()) ? "; at " + Text.number(fleet.timing()) + " of the year" : "")
                + (weighted == 0 ? "" : "; " + weighted + (fleet.knownVariances() ? " known variances" : " weights"))
                + (use.ageing().exact()
                        ? ""
                        : "; ageing error: "
                                + use.ageing().over(List.copyOf(years)).describe());
    }
}
