package org.rorqual.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

/** Resolves names such as {@code M}, {@code total[1968]}, {@code K2/K1} and {@code trend(total[1980:last])}. */
public final class QuantityCatalog {
    private static final String LABEL = "(-?\\d{1,9}|last(?:-\\d{1,9})?)";
    private static final Pattern ELEMENT = Pattern.compile("(.+)\\[" + LABEL + "]");
    private static final Pattern TREND = Pattern.compile("trend\\((.+)\\[" + LABEL + ":" + LABEL + "]\\)");

    private static final Pattern ELEMENTS = Pattern.compile("([^/(\\[]+)(\\[[^]]*])");
    private static final Pattern LAST = Pattern.compile("last(-\\d{1,9})?");

    private final StockModel model;
    private final Map<String, NamedQuantity> scalars = new LinkedHashMap<>();
    private final Map<String, Integer> series = new LinkedHashMap<>();

    public QuantityCatalog(StockModel model) {
        this.model = model;
        for (int i = 0; i < model.parameters().size(); i++) {
            Parameter parameter = model.parameters().get(i);
            scalars.put(parameter.name(), new NamedQuantity.OfParameter(parameter.name(), i, parameter));
        }
        for (int i = 0; i < model.quantities().size(); i++) {
            Quantity quantity = model.quantities().get(i);
            if (quantity.labels().isEmpty()) {
                scalars.put(quantity.name(), new NamedQuantity.OfQuantity(quantity.name(), i, 0, quantity));
            } else {
                series.put(quantity.name(), i);
            }
        }
    }

    /** The scalars that a fit lists unasked. */
    List<NamedQuantity> estimates() {
        return scalars.values().stream()
                .filter(measure -> measure instanceof NamedQuantity.OfQuantity output
                        ? model.role(output.index()) != Role.HIDDEN
                        : measure instanceof NamedQuantity.OfParameter own
                                && !own.parameter().isNuisance())
                .toList();
    }

    /** The elements of every series with this role. */
    public List<NamedQuantity.OfQuantity> elements(Role role) {
        List<NamedQuantity.OfQuantity> elements = new ArrayList<>();
        for (int index : series.values()) {
            Quantity quantity = model.quantities().get(index);
            for (int i = 0; model.role(index) == role && i < quantity.labels().size(); i++) {
                elements.add(new NamedQuantity.OfQuantity(quantity.name(), index, i, quantity));
            }
        }
        return elements;
    }

    /**
     * The quantity of this name.
     *
     * @throws InputException if the model has no such quantity
     */
    public NamedQuantity find(String name) {
        NamedQuantity scalar = scalars.get(name);
        if (scalar != null) {
            return scalar;
        }
        int slash = name.indexOf('/');
        if (slash > 0) {
            return new NamedQuantity.Ratio(
                    name,
                    find(name.substring(0, slash).strip()),
                    find(name.substring(slash + 1).strip()));
        }
        Matcher trend = TREND.matcher(name);
        if (trend.matches()) {
            return trend(name, seriesIndex(trend.group(1)), trend.group(2), trend.group(3));
        }
        Matcher element = ELEMENT.matcher(name);
        if (element.matches() && series.containsKey(element.group(1))) {
            int index = seriesIndex(element.group(1));
            Quantity quantity = model.quantities().get(index);
            int position = quantity.labels().indexOf(label(element.group(2), quantity));
            if (position < 0) {
                throw outside(name, quantity);
            }
            return new NamedQuantity.OfQuantity(name, index, position, quantity);
        }
        if (series.containsKey(name)) {
            throw new InputException("'" + name + "' is a series; name one element, as in " + name + "[last]");
        }
        List<String> known = new ArrayList<>(scalars.keySet());
        series.keySet().forEach(each -> known.add(element.matches() ? each + "[" + element.group(2) + "]" : each));
        String hint = Text.suggestion(name, known);
        throw new InputException("this model has no quantity '" + name + "'"
                + (hint.isEmpty()
                        ? "; it has "
                                + Text.some(estimates().stream()
                                        .map(NamedQuantity::name)
                                        .toList())
                        : hint));
    }

    /** The quantity of this name, if the model has one. */
    public Optional<NamedQuantity> lookUp(String name) {
        try {
            return Optional.of(find(name));
        } catch (InputException absent) {
            return Optional.empty();
        }
    }

    /** A name with this model's years in place of "last", so that it means the same in a model that ends later. */
    public String dated(String name) {
        return ELEMENTS.matcher(name).replaceAll(match -> {
            Integer index = series.get(match.group(1).strip());
            return Matcher.quoteReplacement(
                    index == null
                            ? match.group()
                            : match.group(1)
                                    + LAST.matcher(match.group(2))
                                            .replaceAll(last -> Integer.toString(label(
                                                    last.group(),
                                                    model.quantities().get(index)))));
        });
    }

    private int seriesIndex(String name) {
        Integer index = series.get(name);
        if (index == null) {
            throw new InputException(
                    "this model has no series '" + name + "'" + Text.suggestion(name, series.keySet()));
        }
        return index;
    }

    private NamedQuantity trend(String name, int index, String from, String to) {
        Quantity quantity = model.quantities().get(index);
        List<Integer> labels = quantity.labels();
        int low = label(from, quantity);
        int high = label(to, quantity);
        int[] years = labels.stream()
                .mapToInt(Integer::intValue)
                .filter(year -> year >= low && year <= high)
                .toArray();
        if (low < labels.getFirst() || high > labels.getLast() || years.length < 2) {
            throw outside(name, quantity);
        }
        double mean = Arrays.stream(years).average().orElseThrow();
        double spread = Arrays.stream(years)
                .mapToDouble(year -> (year - mean) * (year - mean))
                .sum();
        return new NamedQuantity.Trend(
                name,
                index,
                labels.indexOf(years[0]),
                Arrays.stream(years).mapToDouble(year -> (year - mean) / spread).toArray(),
                quantity);
    }

    private static int label(String text, Quantity quantity) {
        return text.startsWith("last")
                ? quantity.labels().getLast() + (text.length() > 4 ? Integer.parseInt(text.substring(4)) : 0)
                : Integer.parseInt(text);
    }

    private static InputException outside(String name, Quantity quantity) {
        List<Integer> labels = quantity.labels();
        return new InputException("'" + name + "' lies outside the series '" + quantity.name() + "', which has "
                + labels.size() + " values from " + labels.getFirst() + " to " + labels.getLast());
    }
}
