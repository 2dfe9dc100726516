package org.rorqual.internal.modelfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.rorqual.internal.future.Amount;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.whale.Fleet;
import org.rorqual.internal.future.whale.Records;
import org.rorqual.internal.future.whale.Robustness;
import org.rorqual.internal.future.whale.Sightings;
import org.rorqual.internal.future.whale.TrialStock;
import org.rorqual.internal.future.whale.WhaleAdvice;
import org.rorqual.internal.future.whale.WhaleOption;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.Unfitted;
import org.rorqual.internal.modelfile.ModelKind.Contents;
import org.rorqual.internal.stock.StockData;

/** Reads the stock of the IWC's single-stock trials. Its biology has the IWC's values unless the file gives others. */
record TrialStockFile(Section root) {
    static final String MODEL = "trial-stock";
    private static final Fleet FLEET = new Fleet(0, "whaling", false, 0.5, 1);

    Contents read() {
        root.require("depletion", "that of the mature in year 0, such as 0.99");
        root.require("msyr", "the MSY rate, such as 0.01");
        double depletion = root.number("depletion", 0.99, 0.01, 0.9999);
        double msyr = root.number("msyr", 0.01, 1e-4, 0.2);
        double msyl = root.number("msyl", 0.6, 0.37, 0.99);
        boolean onAll = root.choice("msy_on", "mature", "1+").equals("1+");
        int plusGroup = root.integer("plus_group", 20, 3, Section.OLDEST);
        var biology = new TrialStock.Biology(survival(plusGroup), ogive(plusGroup), onAll);
        TrialStock stock = TrialStock.solve(biology, msyr, msyl, depletion);
        if (Double.isNaN(stock.compensation())) {
            root.problem(
                    "msyl", "is " + Text.number(msyl) + ", which no density dependence gives at this msyr; raise it");
        } else if (Double.isNaN(stock.capacity())) {
            root.problem(
                    "depletion",
                    "is " + Text.number(depletion) + ", which " + TrialStock.YEARS_CAUGHT
                            + " equal catches cannot leave without exhausting the stage that is caught; raise it");
        }
        int interval = WhaleAdviceFile.interval(root, 5);
        var advice = new WhaleAdviceFile(root, List.of(FLEET), false, interval);
        Horizon horizon = advice.file.horizon(
                new ProjectionFile.Defaults(0, "the early catches", 0, 99, Horizon.FIT, Amount.Kind.DEPLETION));
        if (horizon.adviceYear() != 0) {
            advice.file.projection.problem("advice_year", "is always 0 for a trial stock");
        }
        if (!horizon.start().equals(Horizon.FIT)) {
            advice.file.projection.problem("start", "has no use for a trial stock, which is given and not fitted");
        }
        Map<String, WhaleOption> options = advice.options();
        root.idle("nothing is fitted", "starts", "calibrate");
        root.idle("a trial stock has no tables", "tables");
        if (options.values().stream().noneMatch(WhaleOption.ByCla.class::isInstance)) {
            root.idle("no option has rule = \"cla\"", "cla");
        }
        if (options.values().stream().noneMatch(WhaleOption.ByPbr.class::isInstance)) {
            root.idle("no option has rule = \"pbr\"", "pbr");
        }
        var wrong = new RobustnessFile(root.section("trial"), 0);
        Robustness robustness = wrong.read();
        var sightings = new Sightings.Iwc(
                interval,
                wrong.errors(Sightings.Iwc.CV, Sightings.Iwc.TOLD_CV / Sightings.Iwc.CV),
                stock.totalCapacity());
        NavigableMap<Integer, Records.Caught> early = new TreeMap<>();
        IntStream.range(-TrialStock.YEARS_CAUGHT, 0).forEach(year -> early.put(year, new Records.Caught(1, 0.5)));
        Map<String, String> summary = new LinkedHashMap<>();
        summary.put("ages", "0-" + plusGroup + "+, one sex");
        summary.put(
                "productivity",
                "MSYR " + Text.number(msyr) + " and MSYL " + Text.number(msyl) + " on "
                        + (onAll ? "ages 1+" : "the mature") + ": A = " + Text.number(stock.resilience()) + ", z = "
                        + Text.number(stock.compensation()));
        summary.put(
                "history",
                TrialStock.YEARS_CAUGHT + " catches of one whale leave " + Text.number(depletion) + " of K = "
                        + Text.number(stock.capacity()));
        summary.put("surveys", sightings.words());
        return new Contents(
                new Unfitted(MODEL, "'trial' tries its rules, and 'advise' projects its fixed catches", summary),
                StockData.EMPTY,
                Map.of(),
                null,
                advice.file.unlessInConflict(() -> new WhaleAdvice(
                        horizon,
                        stock,
                        options,
                        new Records(early, List.of(), Map.of()),
                        null,
                        sightings,
                        robustness,
                        Optional.of(new Fleet.Use(FLEET, FLEET.femaleShare(), root.file())))));
    }

    /** M runs in a straight line between two ages and is flat outside them. */
    private double[] survival(int plusGroup) {
        Section section = root.section("mortality");
        List<Integer> ages = section.rising("ages", List.of(4, 20), 2, 0, Section.OLDEST);
        double young = section.number("M0", 0.04, 1e-3, 1);
        double old = section.number("M1", 0.07, 1e-3, 1);
        return IntStream.rangeClosed(0, plusGroup)
                .mapToDouble(
                        age -> Math.clamp((age - ages.getFirst()) / (double) (ages.getLast() - ages.getFirst()), 0, 1))
                .map(along -> StrictMath.exp(-(young + along * (old - young))))
                .toArray();
    }

    private double[] ogive(int plusGroup) {
        Section section = root.section("maturity");
        double age50 = section.number("age50", 7, 0, plusGroup);
        double width = section.number("width", 1.2, 0.01, 100);
        int allFrom = section.integer("all_from", plusGroup - 1, 1, plusGroup);
        return IntStream.rangeClosed(0, plusGroup)
                .mapToDouble(age -> age == 0 ? 0 : age >= allFrom ? 1 : 1 / (1 + StrictMath.exp((age50 - age) / width)))
                .toArray();
    }
}
