package org.rorqual.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.ModelKind;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** What a model's quantities mean, from {@code glossary.txt}. A user's own model has no entries. */
public final class Glossary {
    /** The headings of a summary, in order. */
    public enum Group {
        BIOLOGY("Biology"),
        STOCK("Stock and trends"),
        FISHING("Fishing"),
        REFERENCE("Reference points, on the scale of Fcurrent and not of Fbar"),
        SELECTIVITY("Selectivity"),
        AREAS("Areas"),
        SURVEYS("Surveys"),
        DIAGNOSTICS("Diagnostics"),
        OTHER("Estimates");

        public final String heading;

        Group(String heading) {
            this.heading = heading;
        }
    }

    /**
     * One quantity.
     *
     * @param leads whether it is one of the few that a summary starts with
     * @param along "year" or "age" for a series, and otherwise empty
     */
    public record Term(String meaning, String unit, Group group, boolean leads, String along) {
        String withUnit() {
            return unit.isEmpty() ? meaning : meaning + " (" + unit + ")";
        }
    }

    private static final Term UNKNOWN = new Term("", "", Group.OTHER, false, "");
    private static final Pattern ELEMENT = Pattern.compile("([^/(]+)\\[([^]]*)]");
    private static final Pattern WEIGHT = Pattern.compile("\\{(\\w*weights)}");
    private static final Pattern TREND = Pattern.compile("trend\\((.+)\\[(.+):(.+)]\\)");
    private static final Map<List<Object>, Glossary> READ = new ConcurrentHashMap<>();

    private final Map<Pattern, Term> entries = new LinkedHashMap<>();

    private Glossary(String model, Map<String, Object> divisors) {
        try (InputStream in = Objects.requireNonNull(Glossary.class.getResourceAsStream("glossary.txt"))) {
            new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .map(line ->
                            Arrays.stream(line.split(";", 5)).map(String::strip).toList())
                    .filter(cells -> ModelKind.words().contains(model) && model.matches(cells.getFirst()))
                    .forEach(cells -> entries.put(
                            Pattern.compile(cells.get(1)),
                            entry(cells.get(2), unit(cells.get(3), divisors), cells.get(4))));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** In a unit, {weights} and {catch_weights} stand for a weight as the user wrote it, over what it was divided by. */
    private static String unit(String written, Map<String, Object> divisors) {
        return WEIGHT.matcher(written)
                .replaceAll(found -> divisors.containsKey(found.group(1))
                        ? "weight / " + Text.number(Json.asNumber(divisors.get(found.group(1))))
                        : "weight");
    }

    private static Term entry(String group, String unit, String meaning) {
        return new Term(
                meaning,
                unit,
                Group.valueOf(group.replaceAll("\\*| .*", "").toUpperCase(Locale.ROOT)),
                group.startsWith("*"),
                group.endsWith("[age]") ? "age" : group.endsWith("[year]") ? "year" : "");
    }

    public static Glossary of(String model) {
        return of(model, Map.of());
    }

    private static Glossary of(String model, Map<String, Object> divisors) {
        return READ.computeIfAbsent(List.of(model, divisors), _ -> new Glossary(model, divisors));
    }

    public static Glossary of(Outcome result) {
        return of(
                String.valueOf(result.tree().get("model")),
                Json.asObject(result.tree().getOrDefault("weights_divided_by", Map.of())));
    }

    /** One line on a quantity, with its unit; empty if it is unknown. */
    public String describe(String name) {
        return term(name).withUnit();
    }

    public Term term(String name) {
        for (var entry : entries.entrySet()) {
            Matcher match = entry.getKey().matcher(name);
            if (match.matches()) {
                Term term = entry.getValue();
                return new Term(match.replaceFirst(term.meaning), term.unit, term.group, term.leads, term.along);
            }
        }
        int slash = name.indexOf('/');
        Matcher element = ELEMENT.matcher(name);
        Matcher trend = TREND.matcher(name);
        return slash > 0
                ? ratio(
                        name.substring(0, slash).strip(),
                        name.substring(slash + 1).strip())
                : trend.matches()
                        ? trend(term(trend.group(1)), trend.group(2), trend.group(3))
                        : element.matches() ? element(term(element.group(1)), element.group(2)) : UNKNOWN;
    }

    private static Term element(Term series, String label) {
        return series.equals(UNKNOWN)
                ? UNKNOWN
                : new Term(
                        series.meaning
                                + (label.isEmpty()
                                        ? ", by " + series.along
                                        : series.along.equals("age") ? " at age " + label : " " + when(label)),
                        series.unit,
                        series.group,
                        series.leads && label.equals("last"),
                        "");
    }

    private static String when(String label) {
        return label.equals("last")
                ? "in the last year"
                : label.startsWith("last") ? label.substring(5) + " years before the last" : "in " + label;
    }

    private static Term trend(Term series, String from, String to) {
        return series.equals(UNKNOWN)
                ? UNKNOWN
                : new Term(
                        series.meaning + ": growth from " + from + (to.equals("last") ? " on" : " to " + to),
                        "per year",
                        series.group,
                        false,
                        "");
    }

    private Term ratio(String above, String below) {
        Term top = term(above);
        Matcher first = ELEMENT.matcher(above);
        Matcher second = ELEMENT.matcher(below);
        boolean oneSeries =
                first.matches() && second.matches() && first.group(1).equals(second.group(1));
        return top.equals(UNKNOWN)
                ? UNKNOWN
                : new Term(
                        top.meaning + ", over " + (oneSeries ? second.group(2).replace("last", "the last") : below),
                        "",
                        top.group,
                        false,
                        "");
    }

    /** What a series is called in a caption. */
    public String title(String series) {
        return term(series).meaning.isEmpty() ? series : term(series).meaning;
    }

    /** The vertical axis of a series. */
    public String axis(String series) {
        return describe(series).isEmpty() ? series : describe(series);
    }

    /** The horizontal axis of a series. */
    public String along(String series) {
        return term(series).along.equals("age") ? "Age (years)" : "Year";
    }

    /** Both axes of a series, the horizontal first. */
    public List<String> axes(String series) {
        return List.of(along(series), axis(series));
    }

    /** The axis of a scalar: its name, with its unit where it has one. */
    public String label(String name) {
        return term(name).unit.isEmpty() ? name : name + " (" + term(name).unit + ")";
    }

    public boolean leads(String name) {
        return term(name).leads;
    }
}
