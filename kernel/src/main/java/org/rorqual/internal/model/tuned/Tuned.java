package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.fish.FishOutputs;
import org.rorqual.internal.model.tuned.TunedProblem.Fitting;
import org.rorqual.internal.model.tuned.TunedProblem.Free;
import org.rorqual.internal.model.tuned.TunedProblem.Index;
import org.rorqual.internal.model.tuned.TunedProblem.Untuned;
import org.rorqual.internal.model.tuned.TunedProblem.Update;
import org.rorqual.internal.stock.Span;

/** Makes the tuned VPA from a problem, and says what it understood. */
public final class Tuned {
    private Tuned() {}

    public static StockModel model(TunedProblem problem) {
        int lastYear = problem.firstYear() + problem.years() - 1;
        Map<String, String> summary = new LinkedHashMap<>();
        summary.put("years", problem.firstYear() + "-" + lastYear);
        summary.put(
                "ages",
                problem.firstAge() + "-" + (problem.firstAge() + problem.ages() - 1) + (problem.plusGroup() ? "+" : "")
                        + "; Fbar over " + ages(problem, problem.fbar()));
        summary.put("catch equation", problem.baranov() ? "Baranov" : "Pope");
        summary.put(
                "last year's F",
                switch (problem.lastYear()) {
                    case Free _ -> "free";
                    case Update update -> "selectivity updated from " + years(problem, update.reference());
                    case Untuned untuned -> "the mean of " + years(problem, untuned.reference());
                });
        summary.put(
                "current F", "the mean of " + years(problem, problem.reference().current()));
        summary.put(
                "index values fitted",
                Integer.toString(
                        problem.indices().stream().mapToInt(Index::count).sum()));
        for (Index index : problem.indices()) {
            summary.put(
                    "index " + index.name(),
                    index.count() + " values; ages " + ages(problem, index.ages()) + "; unit " + index.measures() + "; "
                            + (index.timing() == null
                                    ? "the year's mean"
                                    : "at " + Text.number(index.timing()) + " of the year")
                            + "; selectivity " + index.selectivity().name().toLowerCase(Locale.ROOT)
                            + "; b " + (index.power() == null ? "estimated" : "= " + Text.number(index.power()))
                            + (problem.fitting().leastSquares() ? "" : "; sigma of '" + index.group() + "'"));
        }
        Fitting fitting = problem.fitting();
        String data = problem.indices().stream()
                .map(index -> index.weight() + Arrays.toString(index.values()))
                .sorted()
                .toList()
                .toString();
        String links = fitting.recruitmentLink() + " " + fitting.selectivityLink();
        Map<String, String> likelihood = new LinkedHashMap<>();
        if (!fitting.leastSquares()
                && fitting.ridge() == 0
                && !problem.indices().isEmpty()) {
            likelihood.put("it is fitted to other index values or weights", data);
            likelihood.put("it has other links", links);
        }
        return new StockModel(
                "tuned-vpa",
                () -> new TunedWorkspace(problem),
                new StockModel.Facts(
                        data
                                + links
                                + fitting.leastSquares()
                                + fitting.ridge()
                                + Arrays.toString(fitting.ridgeFactors()),
                        IntStream.rangeClosed(problem.firstYear() + 2, lastYear)
                                .boxed()
                                .toList(),
                        summary,
                        List.of(),
                        Map.of(),
                        likelihood,
                        FishOutputs.mainResults(problem.reference())));
    }

    static String ages(TunedProblem problem, Span span) {
        return span.plus(problem.firstAge()).words();
    }

    static String years(TunedProblem problem, Span span) {
        return (problem.firstYear() + span.first()) + "-" + (problem.firstYear() + span.last());
    }
}
