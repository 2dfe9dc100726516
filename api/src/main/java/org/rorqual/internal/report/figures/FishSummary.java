package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.report.Context;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.result.AdviceFindings;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** A fish stock's history as ICES summarises it: catch, recruits, F and SSB, in four panels and in a table by year. */
public final class FishSummary {
    /** A reference line above this multiple of its series would flatten that, and is left out. */
    private static final double HIGHEST_LEVEL = 2.5;

    private final Outcome result;
    private final Context context;
    private final Glossary glossary;
    private final Map<String, Rows> series;
    private final String centre;
    private final String rate;
    private final Map<String, Double> points = new LinkedHashMap<>();
    private final Map<String, Double> rates = new LinkedHashMap<>();
    private final Map<String, Double> sizes = new LinkedHashMap<>();
    private String proxy = "";

    private FishSummary(Outcome result, Map<String, Rows> series, String centre, String scalars) {
        this.result = result;
        this.series = series;
        this.centre = centre;
        context = Context.of(result);
        glossary = Glossary.of(result);
        rate = series.containsKey("Fbar") ? "Fbar" : "F";
        Rows.of(result, scalars).rows().forEach(row -> points.put(Rows.text(row, "name"), Rows.number(row, centre)));
    }

    private static boolean isFish(Outcome result) {
        return Glossary.of(result).leads("Fbar");
    }

    /** Of a fit, a bootstrap or a posterior. Takes its tables of series and of scalars, and their column of central values. */
    public static Optional<FishSummary> of(Outcome result, String table, String scalars, String centre) {
        if (!isFish(result) || Rows.of(result, table).isEmpty()) {
            return Optional.empty();
        }
        var summary = new FishSummary(result, Rows.of(result, table).by("quantity"), centre, scalars);
        summary.findProxies();
        return Optional.of(summary);
    }

    /** Of advice or a trial, whose F is in the unit of the reference points. */
    public static Optional<FishSummary> ofAdvice(Outcome result, AdviceFindings found) {
        if (!isFish(result) || Rows.of(result, "past").isEmpty()) {
            return Optional.empty();
        }
        Map<String, Rows> series = new LinkedHashMap<>();
        for (String name : List.of("recruits", "F", "SSB")) {
            series.put(
                    name,
                    new Rows(result.table("past").stream()
                            .map(row -> Json.object(
                                    "at",
                                    Rows.number(row, "year"),
                                    "value",
                                    Rows.number(row, name),
                                    "lower",
                                    Double.NaN,
                                    "upper",
                                    Double.NaN))
                            .toList()));
        }
        var summary = new FishSummary(result, series, "value", "reference-points");
        if (summary.points.containsKey("ices.Fmsy")) {
            summary.rates.put("ices.Fmsy", summary.point("ices.Fmsy"));
            summary.rates.put("long.Fp05", summary.point("long.Fp05"));
            boolean same = summary.point("ices.Bpa") == summary.point("ices.Btrigger");
            summary.sizes.put(same ? "Btrigger and Bpa" : "Btrigger", summary.point("ices.Btrigger"));
            summary.sizes.put("Blim", summary.point("ices.Blim"));
            summary.sizes.put("Bpa", same ? Double.NaN : summary.point("ices.Bpa"));
            return Optional.of(summary);
        }
        Stream.of("Fmsy", "long.Fmsy", "F0.1").forEach(name -> summary.rates.put(name, summary.point(name)));
        var judged = found.projected().map(AdviceFindings.Projected::judgedBy);
        summary.sizes.put("Bmsy", summary.point("Bmsy"));
        summary.sizes.put("Limit", judged.map(AdviceFindings.JudgedBy::limit).orElse(summary.context.limit()));
        double target = judged.map(AdviceFindings.JudgedBy::target).orElse(Double.NaN);
        if (!summary.sizes.containsValue(target)) {
            summary.sizes.put("Target", target);
        }
        return Optional.of(summary);
    }

    private double point(String name) {
        return points.getOrDefault(name, Double.NaN);
    }

    private Rows rows(String name) {
        return series.getOrDefault(name, Rows.NONE);
    }

    private static double percent(String rate) {
        return Double.parseDouble(rate.substring(1, rate.length() - 1));
    }

    /**
     * Without a recruitment curve the highest Fx% stands for Fmsy, and {@code Bx% = x% SPR0 mean(recruits)} for Bmsy. At the
     * current selectivity, a rate f is an Fbar of {@code f mean(Fbar of the current years) / Fcurrent}.
     */
    private void findProxies() {
        proxy = points.keySet().stream()
                .filter(name -> name.matches("F[\\d.]+%"))
                .max(Comparator.comparingDouble(FishSummary::percent))
                .orElse("");
        double scale = context.byFbar()
                ? 1
                : Arrays.stream(rows(rate).where("at", context::isCurrent).get(centre))
                                .average()
                                .orElse(Double.NaN)
                        / point("Fcurrent");
        Stream.of(proxy, "F0.1", "Fmax").forEach(name -> rates.put(name, scale * point(name)));
        if (!proxy.isEmpty()) {
            double recruits =
                    Arrays.stream(rows("recruits").get(centre)).average().orElse(Double.NaN);
            sizes.put(proxySize(), percent(proxy) / 100 * point("SPR0") * recruits);
        }
        sizes.put("Limit", context.limit());
    }

    private String proxySize() {
        return proxy.replace('F', 'B');
    }

    private boolean hasProxies() {
        return rates.getOrDefault(proxy, 0.0) > 0 && sizes.getOrDefault(proxySize(), 0.0) > 0;
    }

    private String unitOf(String name) {
        return glossary.term(name).unit();
    }

    private String axisOf(String name) {
        return unitOf(name).isEmpty()
                ? ""
                : Character.toUpperCase(unitOf(name).charAt(0)) + unitOf(name).substring(1);
    }

    /** The four panels, and the catch alone on request. Takes what the caption says of the intervals. */
    public List<Figure> figures(String intervals) {
        Rows recruits = rows("recruits");
        double[] years = recruits.get("at");
        List<String> omitted = new ArrayList<>();
        List<Panel> panels = List.of(
                CatchFigure.panel(result, "Catch", axisOf("catch")),
                new Panel("Recruits", "Year", axisOf("recruits"))
                        .fromZero()
                        .bars("", years, 1, new double[years.length], recruits.get(centre), 0)
                        .errorBars(years, recruits.get("lower"), Bands.cutUpper(recruits, centre), Panel.BLACK),
                withLevels(rate, rates, omitted),
                withLevels("SSB", sizes, omitted));
        String caption = "The stock's history, with its reference points." + intervals
                + (rate.equals("Fbar")
                                && !context.byFbar()
                                && rates.values().stream().anyMatch(Double::isFinite)
                        ? " Those of F are converted to Fbar at the current selectivity."
                        : "")
                + (hasProxies()
                        ? " " + proxySize() + " is the SSB that " + proxy + " gives at the mean recruitment."
                        : "")
                + gaps()
                + (omitted.isEmpty() ? "" : " Too high to draw: " + String.join(", ", omitted) + ".");
        return List.of(
                Figure.grid("summary", caption, panels, 2, 280),
                CatchFigure.of(result).onRequestIf(true));
    }

    /** A missing bar would otherwise read as a year without fishing. */
    private String gaps() {
        List<Integer> known = Arrays.stream(Rows.of(result, "catch-by-year")
                        .where("catch", Double::isFinite)
                        .get("year"))
                .mapToObj(year -> (int) year)
                .toList();
        List<Integer> missing = known.isEmpty()
                ? List.of()
                : IntStream.range(Collections.min(known), Collections.max(known))
                        .boxed()
                        .filter(year -> !known.contains(year))
                        .toList();
        return missing.isEmpty() ? "" : " The catch of " + Text.runs(missing) + " is not known.";
    }

    private Panel withLevels(String name, Map<String, Double> levels, List<String> omitted) {
        Rows rows = rows(name);
        Panel panel = new Panel(glossary.title(name), "Year", axisOf(name))
                .fromZero()
                .band(rows.get("at"), rows.get("lower"), Bands.cutUpper(rows, centre), 0)
                .line("", rows.get("at"), rows.get(centre), 0);
        double highest = HIGHEST_LEVEL * Arrays.stream(rows.get(centre)).max().orElse(0);
        int colour = 0;
        for (var level : levels.entrySet()) {
            colour++;
            if (level.getValue() > highest) {
                omitted.add(level.getKey() + " (" + Numeral.toDigits(level.getValue(), 2) + ")");
            } else {
                panel.level(level.getKey(), level.getValue(), colour);
            }
        }
        return panel;
    }

    /** The Kobe plot of a fit, which has no MSY. */
    Optional<Figure> kobe() {
        return !hasProxies()
                ? Optional.empty()
                : Optional.of(new Kobe(
                                rows("SSB").get("at"),
                                rows("SSB").get(centre),
                                rows(rate).get(centre))
                        .over(
                                proxySize(),
                                sizes.getOrDefault(proxySize(), 0.0),
                                proxy,
                                rates.getOrDefault(proxy, 0.0),
                                proxy + " and " + proxySize() + ", which stand in for the Fmsy and Bmsy of 'advise'"));
    }

    /** Takes the level of the limits, where there are any. */
    public Block table(String level) {
        Map<Double, Map<String, Object>> years = new LinkedHashMap<>();
        List<String> columns = new ArrayList<>(List.of("year"));
        for (String name : List.of("recruits", "SSB", "catch", rate)) {
            boolean caught = name.equals("catch");
            Rows own = caught ? Rows.of(result, "catch-by-year") : rows(name);
            boolean limited = own.hasNumbers("upper");
            columns.add(name.equals(rate) && context.byFbar() ? name + "=Fbar" : name);
            columns.addAll(limited ? List.of(name + ".lower=low", name + ".upper=high") : List.of());
            for (Map<String, Object> row : own.rows()) {
                Map<String, Object> cells = years.computeIfAbsent(
                        Rows.number(row, caught ? "year" : "at"), year -> Json.object("year", year));
                cells.put(name, rounded(name, row.get(caught ? name : centre)));
                Stream.of("lower", "upper").forEach(side -> cells.put(name + "." + side, rounded(name, row.get(side))));
            }
        }
        return Block.of(
                "By year: recruits in " + unitOf("recruits")
                        + (unitOf("SSB").equals(unitOf("catch")) ? ", SSB and" : ", SSB in " + unitOf("SSB") + ",")
                        + " catch in " + unitOf("catch") + ", and "
                        + (rate.equals("Fbar")
                                ? "Fbar" + context.fbarAges()
                                : context.rate().replace("Highest", "the highest"))
                        + (columns.size() > 5 ? ", with " + level + " limits" : ""),
                List.copyOf(years.values()),
                columns);
    }

    private Numeral rounded(String name, @Nullable Object cell) {
        return name.equals(rate) ? Numeral.toPlaces(Json.asNumber(cell), 3) : Numeral.toDigits(Json.asNumber(cell), 3);
    }
}
