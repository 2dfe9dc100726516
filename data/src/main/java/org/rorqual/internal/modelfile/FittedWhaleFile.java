package org.rorqual.internal.modelfile;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.whale.AgedStock;
import org.rorqual.internal.future.whale.BaleenStock;
import org.rorqual.internal.future.whale.Fleet;
import org.rorqual.internal.future.whale.Records;
import org.rorqual.internal.model.baleen.BaleenProblem;
import org.rorqual.internal.model.baleen.BaleenSpecification;
import org.rorqual.internal.model.vpa.FleetData;
import org.rorqual.internal.model.vpa.VpaProblem;
import org.rorqual.internal.model.vpa.VpaSpecification;
import org.rorqual.internal.stock.StockData;

/** Joins the settings and data of BALEEN II or ADAPT-VPA to the advice that their file asks for. */
record FittedWhaleFile(Section root, TableFiles files) {
    Supplier<Advice> baleen(BaleenSpecification settings, StockData data, YearlyFleets fleets, RecordsFile records) {
        var advice = new WhaleAdviceFile(root, fleets.forFuture(), true);
        int first = settings.firstYear();
        Horizon horizon = advice.horizon(first + 1, "first_year", settings.lastData(data));
        return advice.fitted(
                horizon,
                () -> {
                    int lastCatch = fleets.byYear().isEmpty()
                            ? first
                            : Math.max(first, fleets.byYear().lastKey());
                    return new BaleenStock(
                            first,
                            settings.end(data),
                            settings.maturity().ogive(),
                            settings.maturity().byAge(),
                            settings.cappedBirths(),
                            settings.densityDependence() == BaleenSpecification.Part.AGES_1_PLUS,
                            fleets.forFuture(),
                            BaleenProblem.catches(settings, data, lastCatch),
                            BaleenProblem.uncertainCatches(settings, data, lastCatch));
                },
                () -> records.records(fleets.byYear()),
                fleets.latest());
    }

    /** Takes all the data, and the last year that is fitted. Later catches are taken if they come before the advice year. */
    Supplier<Advice> vpa(VpaSpecification settings, StockData data, int limit, SurveyFile surveys) {
        VpaProblem fitted = VpaProblem.of(settings, data.upTo(limit));
        VpaProblem whole = VpaProblem.of(settings, data);
        var records = new RecordsFile(root, files, surveys, settings.catchability(), settings.areas(), false);
        RecordsFile.noteCorrelations(root, files);
        List<Fleet> fleets = IntStream.range(0, settings.fleets().size())
                .mapToObj(i -> new Fleet(i, settings.fleets().get(i).name(), true, 0.5, 1))
                .toList();
        var advice = new WhaleAdviceFile(root, fleets, false);
        var recruitment = settings.stockRecruitment();
        if (recruitment == null) {
            advice.file.conflict(
                    root, "stock_recruitment", "is missing; without it ADAPT-VPA has no future recruits to project");
        } else if (settings.step() > 1) {
            advice.file.conflict(root, "block_size", "must be 1 for a projection, which goes year by year");
        }
        int first = recruitment == null ? 0 : recruitment.firstYear();
        Horizon horizon = advice.horizon(fitted.lastYear() + 1, "the data", fitted.lastYear());
        Supplier<double[][]> caught = () -> IntStream.rangeClosed(first, whole.lastYear())
                .mapToObj(year -> FleetData.removals(whole, year))
                .toArray(double[][]::new);
        return advice.fitted(
                horizon,
                () -> new AgedStock(first, fitted.lastYear(), fleets, caught.get()),
                () -> records.records(totals(first, caught.get())),
                latestAged(settings));
    }

    private static NavigableMap<Integer, Records.Caught> totals(int firstYear, double[][] byAge) {
        NavigableMap<Integer, Records.Caught> totals = new TreeMap<>();
        for (int y = 0; y < byAge.length; y++) {
            double whales = Arrays.stream(byAge[y]).sum();
            if (whales > 0) {
                totals.put(firstYear + y, new Records.Caught(whales, whales / 2));
            }
        }
        return totals;
    }

    private static int latestAged(VpaSpecification settings) {
        List<VpaSpecification.FleetUse> fleets = settings.fleets();
        return IntStream.range(0, fleets.size())
                .filter(i -> fleets.get(i).sampling() != null)
                .reduce((i, j) -> fleets.get(j).lastYear() >= fleets.get(i).lastYear() ? j : i)
                .orElse(-1);
    }
}
