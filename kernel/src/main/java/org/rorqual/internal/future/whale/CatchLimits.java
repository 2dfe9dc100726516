package org.rorqual.internal.future.whale;

import java.util.stream.IntStream;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.limits.Cla;
import org.rorqual.internal.future.limits.ClaCalculator;
import org.rorqual.internal.future.limits.History;
import org.rorqual.internal.future.limits.Pbr;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/**
 * The limits that the records alone give.
 *
 * @param place where the estimates are named, for messages
 */
public record CatchLimits(Cla cla, Pbr pbr, String place) {
    /** Why there are no limits for a year, or an empty string. */
    String obstacle(Records records, int year) {
        return records.estimates().stream().anyMatch(survey -> survey.year() < year)
                ? ""
                : place
                        + ": the Catch Limit Algorithm and PBR need an absolute estimate of the whole stock from before "
                        + year + ", and "
                        + (records.estimates().isEmpty()
                                ? "there is none, nor one of each of several areas within trial.combine_years"
                                : "the first is of "
                                        + records.estimates().getFirst().year());
    }

    void report(Records records, int year, Preparation found) {
        History history = records.history(year, year);
        int surveys = history.estimatesBefore(year);
        if (surveys == 0) {
            found.assumptions.put("no catch limits", obstacle(records, year));
            found.put("cla.nominal_limit", Double.NaN);
            found.put("cla.protected", Double.NaN);
            IntStream.range(year, year + cla.block()).forEach(y -> found.put("cla.limit[" + y + "]", Double.NaN));
            found.put("pbr.Nmin", Double.NaN);
            found.put("pbr.limit", Double.NaN);
            return;
        }
        reportCla(history, year, found);
        int last = surveys - 1;
        found.put("pbr.Nmin", Pbr.minimum(history, year));
        found.put("pbr.limit", pbr.limit(history, year));
        found.assumptions.put(
                "PBR",
                words(pbr) + ", from the estimate of " + history.year(last) + ": " + Text.number(history.estimate(last))
                        + " with a CV of " + Text.number(history.cv(last)));
        if (year - history.year(last) > Pbr.FRESH_YEARS) {
            found.warnings.add("The last absolute estimate is " + (year - history.year(last)) + " years old in " + year
                    + (cla.phaseOutFactor(history, year, year) < 1 ? ". The CLA's limit is phased out, but" : ", and")
                    + " PBR takes no account of that.");
        }
        found.assumptions.put(
                "data for the limits",
                describeCatches(records, year) + "; " + surveys
                        + (surveys == 1 ? " absolute estimate, of " : " absolute estimates, the last of ")
                        + history.year(last) + (records.correlations().isEmpty() ? "" : ", with correlations"));
        AreaTotals.describe(records.estimates(), year, found);
        Table used = Table.of("limit-estimates", "year", "estimate", "cv");
        IntStream.range(0, surveys).forEach(i -> used.add(history.year(i), history.estimate(i), history.cv(i)));
        Table caught = Table.of("limit-catches", "year", "catch");
        IntStream.range(history.firstYear(), year).forEach(y -> caught.add(y, history.caught(y)));
        found.tables.add(used);
        found.tables.add(caught);
    }

    private static String describeCatches(Records records, int year) {
        var earlier = records.catches().headMap(year, false);
        double sum =
                earlier.values().stream().mapToDouble(Records.Caught::whales).sum();
        return sum > 0
                ? Text.number(sum) + " whales caught in " + earlier.firstKey() + "-" + earlier.lastKey()
                : "no catch, so one whale is taken in " + (year - 1);
    }

    private void reportCla(History history, int year, Preparation found) {
        var calculator = new ClaCalculator();
        double nominal = calculator.nominal(history, year, cla);
        if (Double.isNaN(nominal)) {
            throw new NoResultException(
                    "the Catch Limit Algorithm finds no stock that fits these catches and estimates;"
                            + " check that both are in whales");
        }
        if (!calculator.isResolved()) {
            found.warnings.add(
                    "The catches go back " + (year - history.firstYear()) + " years, which is too long for the Catch"
                            + " Limit Algorithm's most productive stocks to be computed exactly. Its limit may be wrong.");
        }
        double finer = ClaCalculator.finer().nominal(history, year, cla);
        if (Math.abs(finer - nominal) > 0.005 * nominal + 0.005) {
            found.warnings.add(
                    "The Catch Limit Algorithm's integral is not exact for these data: with three times the nodes of"
                            + " productivity its nominal limit is " + Text.number(finer) + ", and not "
                            + Text.number(nominal) + ".");
        }
        double largest = IntStream.range(0, history.estimatesBefore(year))
                .mapToDouble(history::estimate)
                .max()
                .orElseThrow();
        if (nominal > cla.mostFrom(largest)) {
            found.warnings.add(
                    "The Catch Limit Algorithm's limit is more than its control law allows from the largest estimate, "
                            + Text.number(largest)
                            + ". It holds only if the surveys missed much of the stock; check the catches and the CVs.");
        }
        found.put("cla.nominal_limit", nominal);
        found.put("cla.protected", calculator.protectedShare());
        found.assumptions.put("Catch Limit Algorithm", words(cla) + "; not the IWC's validated program");
        Table limits = Table.of("cla-limits", "year", "nominal", "phase_out", "sex_ratio", "limit");
        for (int y = year; y < year + cla.block(); y++) {
            double limit = cla.adjusted(nominal, history, year, y);
            found.put("cla.limit[" + y + "]", limit);
            limits.add(y, nominal, cla.phaseOutFactor(history, year, y), Cla.sexRatioFactor(history, year), limit);
        }
        found.tables.add(limits);
        found.tables.add(posterior(calculator, history.estimate(history.estimatesBefore(year) - 1), nominal));
    }

    /** The distribution of L, as far as holds nine tenths of it and the limit. */
    private Table posterior(ClaCalculator calculator, double estimate, double nominal) {
        double reach = Math.max(1e-4 * estimate, 1.2 * nominal);
        for (int step = 0; step < 200 && calculator.probabilityOf(reach, cla) < 0.9; step++) {
            reach *= 1.25;
        }
        Table table = Table.of("cla-posterior", "limit", "probability");
        for (int i = 0; i <= 100; i++) {
            table.add(reach * i / 100, calculator.probabilityOf(reach * i / 100, cla));
        }
        return table;
    }

    static String words(Cla cla) {
        return "percentile " + Text.number(cla.percentile())
                + Cla.TUNINGS.entrySet().stream()
                        .filter(tuning -> tuning.getValue() == cla.percentile() && cla.slope() == Cla.DEFAULT.slope())
                        .map(tuning -> " (tuning " + Text.number(tuning.getKey()) + ")")
                        .findFirst()
                        .orElse("")
                + ", slope " + Text.number(cla.slope()) + ", phase-out after " + cla.phaseOut() + " years";
    }

    static String words(Pbr pbr) {
        return "rmax " + Text.number(pbr.rmax()) + ", recovery factor " + Text.number(pbr.recovery());
    }
}
