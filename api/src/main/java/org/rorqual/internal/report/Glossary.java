package org.rorqual.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rorqual.internal.modelfile.ModelKind;
import org.rorqual.internal.result.Outcome;

/** What a model's quantities mean, from {@code glossary.txt}. A user's own model has no entries. */
public final class Glossary {
    /** The headings of a summary, in order. */
    public enum Group {
        BIOLOGY("Biology"),
        STOCK("Stock and trends"),
        FISHING("Fishing"),
        PROCESS("Process errors"),
        OBSERVATION("Observation errors"),
        CATCHABILITY("Catchability"),
        REFERENCE("Reference points, on the scale of Fcurrent and not of Fbar"),
        SELECTIVITY("Selectivity"),
        AREAS("Areas"),
        SURVEYS("Surveys"),
        DIAGNOSTICS("Diagnostics"),
        OTHER("Estimates");

        private final String heading;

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
    private static final Pattern LAST = Pattern.compile("([^\\s/(\\[]+)\\[last]");
    private static final Pattern TREND = Pattern.compile("trend\\((.+)\\[(.+):(.+)]\\)");
    private static final Pattern SLOT = Pattern.compile("\\{([^}:]+):?([^}]*)}");
    private static final Map<String, Map<Pattern, Term>> READ = new ConcurrentHashMap<>();

    private final Map<Pattern, Term> entries;
    private final Context context;

    private Glossary(String model, Context context) {
        entries = READ.computeIfAbsent(model, Glossary::read);
        this.context = context;
    }

    private static Map<Pattern, Term> read(String model) {
        Map<Pattern, Term> entries = new LinkedHashMap<>();
        try (InputStream in = Objects.requireNonNull(Glossary.class.getResourceAsStream("glossary.txt"))) {
            new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .map(line ->
                            Arrays.stream(line.split(";", 5)).map(String::strip).toList())
                    .filter(cells -> ModelKind.words().contains(model) && model.matches(cells.getFirst()))
                    .forEach(cells -> entries.put(
                            Pattern.compile(cells.get(1)), entry(cells.get(2), cells.get(3), cells.get(4))));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return entries;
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
        return new Glossary(model, Context.NONE);
    }

    public static Glossary of(Outcome result) {
        return new Glossary(result.preamble().model(), Context.of(result));
    }

    public String heading(Group group) {
        return group == Group.REFERENCE && context.byFbar() ? "Reference points, as " + context.rate() : group.heading;
    }

    /** Fills the slots of an entry, which glossary.txt lists. */
    private String filled(String text) {
        return SLOT.matcher(text)
                .replaceAll(slot -> Matcher.quoteReplacement(
                        switch (slot.group(1)) {
                            case "F" -> context.rate();
                            case "ages" -> context.fbarAges();
                            case "last" -> context.last("").orElse("the last year");
                            case "in" ->
                                context.unit("numbers")
                                        .map(unit -> ", in " + unit)
                                        .orElse("");
                            case "weights", "catch_weights" -> context.weight(slot.group(1));
                            case "biomass" -> context.biomass("weights");
                            case "yield" -> context.biomass("catch_weights");
                            default -> context.unit(slot.group(1)).orElse(slot.group(2));
                        }));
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
                return new Term(
                        match.replaceFirst(filled(term.meaning)),
                        filled(term.unit),
                        term.group,
                        term.leads,
                        term.along);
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
                        ? trend(trend.group(1), trend.group(2), trend.group(3))
                        : element.matches() ? element(element.group(1), element.group(2)) : UNKNOWN;
    }

    private Term element(String name, String label) {
        Term series = term(name);
        return series.equals(UNKNOWN)
                ? UNKNOWN
                : new Term(
                        series.meaning
                                + (label.isEmpty()
                                        ? ", by " + series.along
                                        : series.along.equals("age")
                                                ? " at age " + spelt(name, label)
                                                : " " + when(name, label)),
                        series.unit,
                        series.group,
                        series.leads && label.equals("last"),
                        "");
    }

    /** A year or age, with the number for "last" where that is known. */
    private String spelt(String series, String label) {
        return label.equals("last") ? context.last(series).orElse(label) : label;
    }

    private String when(String series, String label) {
        return label.equals("last")
                ? "in " + context.last(series).orElse("the last year")
                : label.startsWith("last")
                        ? label.substring(5) + " years before "
                                + context.last(series).orElse("the last")
                        : "in " + label;
    }

    private Term trend(String name, String from, String until) {
        Term series = term(name);
        String to = spelt(name, until);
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
                        top.meaning + ", over "
                                + (oneSeries
                                        ? spelt(second.group(1), second.group(2))
                                                .replace("last", "the last")
                                        : below),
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

    /** The axis of a scalar: its name with the year for {@code [last]}, and its unit where it has one. */
    public String label(String name) {
        return dated(name) + (term(name).unit.isEmpty() ? "" : " (" + term(name).unit + ")");
    }

    private String dated(String name) {
        return LAST.matcher(name).replaceAll(found -> "$1[" + spelt(found.group(1), "last") + "]");
    }

    /** What "[last]" and "Fbar" stand for among some names, for a summary whose tables have no room to describe them. */
    public Optional<String> key(List<String> names) {
        List<String> ends = names.stream()
                .flatMap(name -> LAST.matcher(name).results())
                .map(found -> context.last(found.group(1)).orElse("each fit's own last year"))
                .distinct()
                .toList();
        List<String> parts = new ArrayList<>();
        if (ends.size() == 1) {
            parts.add("[last] is " + ends.getFirst());
        }
        if (!context.fbarAges().isEmpty() && names.stream().anyMatch(name -> name.startsWith("Fbar"))) {
            parts.add("Fbar is the mean F" + context.fbarAges());
        }
        return parts.isEmpty() ? Optional.empty() : Optional.of(String.join(", and ", parts) + ".");
    }

    public boolean leads(String name) {
        return term(name).leads;
    }

    /** Puts the main results before the rest. */
    public <T> Comparator<T> mainFirst(Function<T, String> name) {
        return Comparator.comparing(each -> !leads(name.apply(each)));
    }
}
