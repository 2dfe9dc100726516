package org.rorqual.internal.modelfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.whale.CatchLimits;
import org.rorqual.internal.future.whale.Records;
import org.rorqual.internal.future.whale.Robustness;
import org.rorqual.internal.future.whale.Sightings;
import org.rorqual.internal.future.whale.WhaleAdvice;
import org.rorqual.internal.future.whale.WhaleStock;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.Unfitted;
import org.rorqual.internal.modelfile.ModelKind.Contents;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.stock.Survey;

/** Reads a file of catches and absolute estimates alone, for the Catch Limit Algorithm and PBR. */
record CatchLimitFile(Section root, TableFiles files) {
    static final String MODEL = "catch-limit";

    Contents read() {
        var fleets = new YearlyFleets(root, files, _ -> false, Map.of());
        fleets.listUnused(0, Section.LAST_YEAR, false);
        if (fleets.uses().isEmpty()) {
            files.raise(Doubt.assumed(
                    root.file() + " has no " + Message.section("fleets") + ", so the stock has never been hunted."));
        }
        SurveyFile surveys = surveys();
        fleets.check(surveys);
        Records records = new RecordsFile(root, files, surveys, surveys.catchability(), false).records(fleets.byYear());
        var advice = new WhaleAdviceFile(root, fleets.forFuture(), true);
        List<Survey> estimates = records.estimates();
        int first = estimates.isEmpty() ? 0 : estimates.getFirst().year();
        int last = Math.max(
                estimates.isEmpty() ? 0 : estimates.getLast().year(),
                records.catches().isEmpty() ? 0 : records.catches().lastKey());
        Horizon read = advice.horizon(first + 1, "the first estimate", last);
        advice.file.projection.idle(
                "nothing is projected", "last_year", "simulations", "start", "percentiles", "limit", "target");
        root.idle("nothing is fitted", "starts", "calibrate");
        var horizon = new Horizon(
                read.adviceYear(),
                read.lastYear(),
                0,
                Horizon.FIT,
                read.percentiles(),
                read.limit(),
                read.target(),
                read.note());
        if (!records.catches().isEmpty()
                && horizon.adviceYear() - records.catches().firstKey() > StockModel.MOST_YEARS) {
            advice.file.conflict(
                    advice.file.projection,
                    "advice_year",
                    "is " + horizon.adviceYear() + ", over " + StockModel.MOST_YEARS
                            + " years after the first catch, in "
                            + records.catches().firstKey());
        }
        WhaleStock none = (_, _, _, _) -> {
            throw new InputException(root.place("model") + " is \"" + MODEL
                    + "\", which has no stock to project. For projections and trials,"
                    + " fit \"baleen-ii\" to the same fleets and surveys");
        };
        if (root.has("options")) {
            root.problem(
                    "options",
                    "need a stock to project, which \"" + MODEL
                            + "\" lacks; fit \"baleen-ii\" to the same fleets and surveys");
        }
        CatchLimits limits = advice.limits();
        return new Contents(
                new Unfitted(MODEL, "'advise' gives its catch limits", summary(records, horizon)),
                StockData.EMPTY.withFleets(fleets.data()).withEstimates(surveys.estimates()),
                Map.of(),
                null,
                advice.file.unlessInConflict(() -> new WhaleAdvice(
                        horizon,
                        none,
                        Map.of(),
                        records,
                        limits,
                        Sightings.Lognormal.DEFAULT,
                        Robustness.NONE,
                        Optional.empty())));
    }

    private SurveyFile surveys() {
        var surveys = new SurveyFile(root, files);
        boolean read = !surveys.lines().isEmpty();
        surveys.keepWholeStock(root);
        surveys.readCatchability();
        surveys.drop(
                line -> !surveys.catchability().containsKey(line.survey().series()),
                "a relative series, and catch limits need absolute estimates");
        surveys.lines().stream()
                .filter(line -> !line.school().isEmpty())
                .findFirst()
                .ifPresent(line -> root.problems.add(
                        line.place() + ": catch limits take whole estimates, not ones by school size"));
        if (read && surveys.lines().isEmpty()) {
            root.problem("surveys", "has no absolute estimate left after leave_out and q");
        }
        return surveys;
    }

    private static Map<String, String> summary(Records records, Horizon horizon) {
        Map<String, String> summary = new LinkedHashMap<>();
        var catches = records.catches();
        double whales =
                catches.values().stream().mapToDouble(Records.Caught::whales).sum();
        double females =
                catches.values().stream().mapToDouble(Records.Caught::females).sum();
        summary.put(
                "catches",
                catches.isEmpty()
                        ? "none"
                        : Text.number(females) + " females and " + Text.number(whales - females) + " males, "
                                + catches.firstKey() + "-" + catches.lastKey());
        summary.put("absolute estimates", Survey.describe(records.estimates()));
        summary.put(
                "correlations",
                records.correlations().isEmpty()
                        ? "none"
                        : records.correlations().size() + " pairs");
        summary.put("advice year", Integer.toString(horizon.adviceYear()));
        return summary;
    }
}
