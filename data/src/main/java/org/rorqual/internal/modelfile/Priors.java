package org.rorqual.internal.modelfile;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Prior;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.model.Quantity;

/** The [priors] of a model file, each a density on the natural scale of a parameter. */
final class Priors {
    static final List<String> FORMS =
            Stream.of(Prior.Form.values()).map(Prior.Form::key).toList();
    private static final Pattern OF_INDEX = Pattern.compile("(q|b|sigma)(\\..+)?");
    private static final Set<String> WEIGHTS = Set.of("concentration", "cv_add");

    private final Map<String, Prior> priors = new LinkedHashMap<>();
    private final Map<String, String> places = new HashMap<>();

    Priors(Section root) {
        read(root.section("priors"), "");
    }

    /** TOML reads a bare u.IIIE as nested tables, so those are joined again. */
    private void read(Section section, String prefix) {
        for (String key : section.keys().stream().filter(section::has).toList()) {
            Map<String, Node> below = Objects.requireNonNull(section.get(key)).keys();
            if (!below.isEmpty() && below.values().stream().allMatch(Priors::isTableOrOff)) {
                read(section.section(key), prefix + key + ".");
            } else if (below.size() == 1 && FORMS.containsAll(below.keySet())) {
                add(
                        prefix + key,
                        section.section(key),
                        below.keySet().iterator().next(),
                        section.place(key));
            } else {
                section.problem(
                        key,
                        "must be one of " + String.join(", ", FORMS) + ", as in " + Message.toml("{ uniform = [0, 1] }")
                                + below.keySet().stream()
                                        .filter(form -> !FORMS.contains(form))
                                        .findFirst()
                                        .map(form -> Text.suggestion(form, FORMS))
                                        .orElse(""));
            }
        }
    }

    private static boolean isTableOrOff(Node node) {
        return node.value() instanceof Node.Keys || node.value().equals(false);
    }

    private void add(String name, Section section, String form, String place) {
        double[] numbers = Objects.requireNonNull(section.get(form)).items().stream()
                .mapToDouble(item -> item.value() instanceof Number number ? number.doubleValue() : Double.NaN)
                .toArray();
        boolean flat = form.endsWith("uniform");
        boolean logarithmic = form.startsWith("log");
        if (numbers.length != 2
                || !Double.isFinite(numbers[0] + numbers[1])
                || numbers[1] <= (flat ? numbers[0] : 0)
                || (logarithmic && numbers[0] <= 0)) {
            section.problem(
                    form,
                    "must be two finite numbers: "
                            + (flat
                                    ? "the least" + (logarithmic ? ", above 0," : "") + " and then the most"
                                    : (logarithmic ? "the median" : "the mean") + " and an SD"
                                            + (logarithmic ? " of the log, both" : "") + " above 0"));
        } else {
            priors.put(name, new Prior(Prior.Form.valueOf(form.toUpperCase(Locale.ROOT)), numbers[0], numbers[1]));
            places.put(name, place);
        }
    }

    /** In BALEEN II a scenario's or a setting's prior on the size of the stock replaces that of the base case. */
    Priors over(Priors base) {
        List<String> onSize = priors.keySet().stream()
                .filter(name -> name.matches("K1|total\\[[^/]*]"))
                .toList();
        List<String> inherited = onSize.stream()
                .filter(name -> Objects.equals(places.get(name), base.places.get(name)))
                .toList();
        if (inherited.size() < onSize.size()) {
            inherited.forEach(priors::remove);
        }
        return this;
    }

    Map<String, Prior> all() {
        return priors;
    }

    /** The names that can have a prior: the parameters, and those that a fit solves in closed form. */
    private static Set<String> names(StockModel model) {
        return Stream.concat(
                        IntStream.range(0, model.parameters().size())
                                .filter(i -> !model.isRandom(i))
                                .mapToObj(i -> model.parameters().get(i).name()),
                        model.quantities().stream()
                                .map(Quantity::name)
                                .filter(name -> OF_INDEX.matcher(name).matches() || WEIGHTS.contains(name)))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** A weight that is given or solved for stays at the fit's value in the posterior. */
    private static boolean isHeldWeight(String name, StockModel model) {
        return WEIGHTS.contains(name)
                && model.parameters().stream()
                        .noneMatch(parameter -> parameter.name().equals(name));
    }

    /** In BALEEN II a prior on one year's total stands for the prior on K1. */
    private static boolean standsForK1(String name, StockModel model) {
        return model.name().equals(ModelKind.BALEEN.word) && name.matches("total\\[[^/]*]");
    }

    /** By its place, why each prior is on nothing in this model, or an empty string. */
    Map<String, String> uses(StockModel model) {
        Set<String> names = names(model);
        Map<String, String> uses = new LinkedHashMap<>();
        priors.keySet().forEach(name -> {
            String hint = names.contains(name) ? "" : Text.suggestion(name, names);
            uses.put(
                    places.get(name),
                    // In a file it is left alone: finding the scenario that estimates the weight would slow every
                    // command.
                    isHeldWeight(name, model) && Reading.isOfRun(Objects.requireNonNull(places.get(name)))
                            ? "the posterior holds " + name + " at the fit's value"
                            : names.contains(name) || standsForK1(name, model)
                                    ? ""
                                    : "it is on no parameter"
                                            + (hint.isEmpty()
                                                    ? "; the parameters here are " + Text.some(List.copyOf(names))
                                                    : hint));
        });
        return uses;
    }

    /** Checks the priors on the size of the stock against a model, and returns each prior in words. */
    Map<String, String> check(StockModel model, Section root) {
        Set<String> names = names(model);
        Map<String, String> described = new LinkedHashMap<>();
        priors.forEach((name, prior) -> {
            boolean used = names.contains(name) && !isHeldWeight(name, model);
            if (standsForK1(name, model)) {
                try {
                    new QuantityCatalog(model).find(name);
                    used = true;
                } catch (InputException outside) {
                    root.problems.add(places.get(name) + ": " + outside.template());
                }
            }
            described.put("prior " + name, prior.describe() + (used ? "" : "; unused here"));
        });
        List<String> onSize = priors.keySet().stream()
                .filter(name -> standsForK1(name, model)
                        || (name.equals("K1") && model.name().equals(ModelKind.BALEEN.word)))
                .toList();
        if (onSize.size() > 1) {
            root.problem(
                    "priors",
                    "has " + String.join(" and ", onSize) + ", which each set the size of the stock; keep one");
        }
        root.problems.throwIfAny();
        return described;
    }
}
