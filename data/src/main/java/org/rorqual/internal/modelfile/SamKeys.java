package org.rorqual.internal.modelfile;

import static org.rorqual.internal.modelfile.SamConfiguration.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Problems;

/** Says a SAM configuration in the state-space model's own keys, so that one reader serves both and `check` can print them. */
final class SamKeys {
    private static final Map<Integer, String> STEPS = Map.of(0, "none", 1, "equal", 2, "ar1", 4, "parallel");
    private static final Map<Integer, String> RECRUITS =
            Map.of(0, "random-walk", 1, "ricker", 2, "beverton-holt", 3, "periods", 61, "hockey-stick");
    private static final Map<Integer, String> MEASURES =
            Map.of(0, "ssb", 1, "catch", 2, "fishable", 5, "biomass", 6, "numbers", 10, "fbar");
    private static final Map<String, String> ERRORS = Map.of("ID", "none", "AR", "ar1", "US", "any");

    /** Where SAM gives a key: to an age of a fleet, in one year or, with a year of 0, in all. */
    private record Use(int fleet, int year, int age, int key) {}

    private final SamConfiguration sam;
    private final List<FiledFleet> fleets;
    private final int firstAge;
    private final int ages;
    private final Map<List<String>, Node> keys = new LinkedHashMap<>();

    /** Takes the fleets in SAM's order, and which of them have weights. */
    SamKeys(SamConfiguration sam, List<FiledFleet> fleets, Predicate<FiledFleet> weighted, Problems problems) {
        this.sam = sam;
        this.fleets = fleets;
        firstAge = fleets.getFirst().firstAge();
        ages = fleets.getFirst().lastAge() - firstAge + 1;
        // If these fail, every matrix would fail with them.
        requireAges();
        requireOneCatch();
        List<Runnable> steps = List.of(
                this::plusGroups,
                this::fbar,
                this::fishing,
                () -> word("corFlag", "f_correlation", STEPS, "correlation of F"),
                this::survival,
                this::recruits,
                this::measures,
                () -> byFleet("keyLogFpar", "q_ages", true),
                () -> byFleet("keyQpow", "b_ages", false),
                () -> byFleet("keyVarObs", "sd_ages", true),
                () -> byFleet("predVarObsLink", "link_ages", false),
                this::correlations,
                this::scales,
                this::extraSds,
                () -> knownVariances(weighted));
        steps.forEach(step -> problems.attempt(() -> {
            step.run();
            return step;
        }));
        Stream.of("keyVarF", "keyCorObs", "keyScaledYears", "keyParScaledYA", "constRecBreaks")
                .forEach(sam::has);
        sam.refuseRest(problems);
        problems.throwIfAny();
    }

    /** As the top of a model file, with the fleets last and in order. */
    Node table() {
        List<String> names = fleets.stream().map(FiledFleet::name).toList();
        Node all = Node.NONE;
        for (var key : keys.entrySet().stream()
                .sorted(Comparator.comparingInt(each -> each.getKey().size() < 3
                        ? -1
                        : names.indexOf(each.getKey().get(1))))
                .toList()) {
            Node node = key.getValue();
            for (String part : key.getKey().reversed()) {
                node = new Node(new Node.Keys(Map.of(part, node)), node.place());
            }
            all = all.overlay(node);
        }
        return all;
    }

    private void put(String name, Object value, String... path) {
        String place = sam.place(name);
        keys.put(
                List.of(path),
                new Node(
                        value instanceof List<?> items
                                ? new Node.Items(items.stream()
                                        .map(item -> new Node(item instanceof Group own ? own.written() : item, place))
                                        .toList())
                                : value,
                        place));
    }

    private void put(String name, Object value, int fleet, String key) {
        put(name, value, "fleets", fleets.get(fleet).name(), key);
    }

    private String eachAge() {
        return "each of the ages " + firstAge + "-" + (firstAge + ages - 1);
    }

    private String eachFleet() {
        return "each of the data's " + fleets.size() + " fleets ("
                + Text.some(fleets.stream().map(FiledFleet::name).toList()) + "), or for each that is left by "
                + Message.toml("indices.NAME.use = false");
    }

    private int one(String name) {
        return sam.keys(name, 1, "one")[0];
    }

    private int[][] matrix(String name) {
        return sam.matrix(name, fleets.size(), ages, eachFleet(), eachAge());
    }

    /** Older files have one value where newer ones have one for each fleet. */
    private int[] flags(String name) {
        int[] flags =
                sam.keys(name).length == 1 ? sam.keys(name) : sam.keys(name, fleets.size(), "one for " + eachFleet());
        if (Arrays.stream(flags).anyMatch(flag -> flag != 0 && flag != 1)) {
            throw sam.fault(name, "must be 0 or 1");
        }
        return flags;
    }

    private void requireAges() {
        int lastAge = firstAge + ages - 1;
        if (sam.has("minAge") && one("minAge") != firstAge) {
            throw sam.fault(
                    "minAge",
                    "is " + one("minAge") + ", but the catches start at age " + firstAge
                            + (one("minAge") < firstAge
                                    ? "; give the catches and the biology every age, with a catch of 0 where none is taken"
                                    : ""));
        }
        if (sam.has("maxAge") && one("maxAge") != lastAge) {
            throw sam.fault(
                    "maxAge",
                    "is " + one("maxAge") + ", but the stock's ages end at " + lastAge
                            + (one("maxAge") < lastAge
                                    ? "; max_age = " + one("maxAge") + " adds the older ones into a plus group"
                                    : ""));
        }
    }

    private void requireOneCatch() {
        int[] states = sam.keys("keyLogFsta");
        if (states.length % ages == 0 && Arrays.stream(states).skip(ages).anyMatch(key -> key != NONE)) {
            throw sam.fault(
                    "keyLogFsta", "has F states beyond its first row, but this model lacks several catch fleets");
        }
        if (states.length % ages == 0 && states.length / ages > fleets.size()) {
            throw sam.fault(
                    "keyLogFsta",
                    "has " + states.length / ages + " rows, and needs one for " + eachFleet()
                            + ". If the others are for tags, this model lacks those");
        }
        if (sam.has("keyLogFsta")) {
            matrix("keyLogFsta");
        }
    }

    private void plusGroups() {
        String name = "maxAgePlusGroup";
        int[] flags = sam.has(name) ? flags(name) : new int[0];
        for (int f = 0; f < flags.length; f++) {
            if (f == 0) {
                put(name, flags[0] == 1, "plus_group");
            } else if (flags[f] == 1 && fleets.get(f).byAge() && fleets.get(f).lastAge() < firstAge + ages - 1) {
                put(name, true, f, "plus_group");
            }
        }
    }

    private void fbar() {
        if (sam.has("fbarRange")) {
            int[] ends = sam.keys("fbarRange", 2, "two: the first age and the last");
            if (ends[0] < firstAge || ends[0] > ends[1] || ends[1] >= firstAge + ages) {
                throw sam.fault(
                        "fbarRange",
                        "must be two ages in rising order, from " + firstAge + " to " + (firstAge + ages - 1));
            }
            put("fbarRange", List.of((long) ends[0], (long) ends[1]), "fbar_ages");
        }
    }

    /** In the order of their keys, which is that of the F states. Ages without a key come first. */
    private List<Group> groups(IntUnaryOperator keyAt, boolean withNone) {
        return IntStream.range(0, ages)
                .filter(a -> withNone || keyAt.applyAsInt(a) != NONE)
                .boxed()
                .collect(Collectors.groupingBy(
                        keyAt::applyAsInt, TreeMap::new, Collectors.mapping(a -> firstAge + a, Collectors.toList())))
                .entrySet()
                .stream()
                .map(key -> new Group(key.getValue(), List.of(), key.getKey() == NONE ? Group.NONE : ""))
                .toList();
    }

    private void fishing() {
        List<Integer> states = (sam.has("keyLogFsta")
                        ? Arrays.stream(matrix("keyLogFsta")[0])
                        : IntStream.range(0, ages).map(a -> Math.min(a, ages - 2)))
                .boxed()
                .toList();
        if (sam.has("keyLogFsta")) {
            put("keyLogFsta", groups(states::get, true), "process", "f_ages");
        }
        if (sam.has("keyVarF")) {
            int[] sds = matrix("keyVarF")[0];
            IntUnaryOperator ofState = a -> states.get(a) == NONE ? NONE : sds[states.indexOf(states.get(a))];
            for (int a = 0; a < ages; a++) {
                if (states.get(a) != NONE && ofState.applyAsInt(a) == NONE) {
                    throw sam.fault("keyVarF", "has no key for age " + (firstAge + a) + ", which is fished");
                }
            }
            put("keyVarF", groups(ofState, false), "process", "f_sd_ages");
        }
    }

    private void survival() {
        if (sam.has("keyVarLogN")) {
            int[] sds = sam.keys("keyVarLogN", ages, "one for " + eachAge());
            if (Arrays.stream(sds).anyMatch(key -> key == NONE)) {
                throw sam.fault("keyVarLogN", "needs a key for every age");
            }
            put("keyVarLogN", groups(a -> sds[a], false), "process", "n_sd_ages");
        }
    }

    private String known(String name, int code, Map<Integer, String> words, String what) {
        String word = words.get(code);
        if (word == null) {
            throw sam.fault(
                    name,
                    "is " + code + ", but this model lacks that " + what + "; it has "
                            + new TreeMap<>(words)
                                    .entrySet().stream()
                                            .map(each -> each.getKey() + " (" + each.getValue() + ")")
                                            .collect(Collectors.joining(", ")));
        }
        return word;
    }

    private void word(String name, String key, Map<Integer, String> words, String what) {
        if (sam.has(name)) {
            put(name, known(name, one(name), words, what), "process", key);
        }
    }

    private void recruits() {
        String code = "stockRecruitmentModelCode";
        word(code, "recruits", RECRUITS, "curve");
        if (sam.has(code) && one(code) == 3 && sam.has("constRecBreaks")) {
            put(
                    "constRecBreaks",
                    Arrays.stream(sam.numbers("constRecBreaks"))
                            .mapToObj(end -> (long) Math.floor(end))
                            .sorted()
                            .distinct()
                            .toList(),
                    "process",
                    "period_ends");
        }
    }

    private void measures() {
        String name = "keyBiomassTreat";
        int[] codes = sam.has(name) ? sam.keys(name, fleets.size(), "one for " + eachFleet()) : new int[0];
        for (int f = 0; f < codes.length; f++) {
            if (!fleets.get(f).byAge()) {
                put(name, known(name, codes[f], MEASURES, "kind of biomass survey"), f, "measure");
            } else if (codes[f] != NONE) {
                throw sam.fault(name, "is " + codes[f] + " for " + fleets.get(f).name() + ", whose data are by age");
            }
        }
    }

    /** The ages at which a fleet looks up its keys. A biomass survey takes the first column. */
    private IntStream agesOf(int fleet) {
        FiledFleet own = fleets.get(fleet);
        return own.byAge()
                ? IntStream.rangeClosed(
                        Math.max(firstAge, own.firstAge()), Math.min(firstAge + ages - 1, own.lastAge()))
                : IntStream.of(firstAge);
    }

    /** Takes whether the key must name every age, so that one without a parameter is said to have none. */
    private void byFleet(String name, String key, boolean whole) {
        if (!sam.has(name)) {
            return;
        }
        int[][] matrix = matrix(name);
        boolean ofSurveys = key.equals("q_ages") || key.equals("b_ages");
        if (ofSurveys && Arrays.stream(matrix[0]).anyMatch(own -> own != NONE)) {
            throw sam.fault(name, "has a key in the row of the catch, whose q and b are 1");
        }
        List<Use> uses = new ArrayList<>();
        for (int f = ofSurveys ? 1 : 0; f < fleets.size(); f++) {
            int fleet = f;
            agesOf(f).forEach(age -> uses.add(new Use(fleet, 0, age, matrix[fleet][age - firstAge])));
        }
        uses.removeIf(use -> use.key == NONE && !whole);
        putGroups(name, key, uses);
    }

    /** A key that one group cannot hold, such as one of two fleets, gives its groups a name. */
    private void putGroups(String name, String key, List<Use> uses) {
        SortedMap<Integer, List<Group>> byFleet = new TreeMap<>();
        uses.stream()
                .collect(Collectors.groupingBy(Use::key, LinkedHashMap::new, Collectors.toList()))
                .forEach((shared, own) -> {
                    Map<Integer, List<Group>> parts = own.stream()
                            .collect(Collectors.groupingBy(
                                    Use::fleet, Collectors.collectingAndThen(Collectors.toList(), this::rectangles)));
                    boolean alone = parts.values().stream().mapToInt(List::size).sum() == 1;
                    String label = shared == NONE ? Group.NONE : alone ? "" : key.replaceFirst("_[a-z]+$", "") + shared;
                    parts.forEach((fleet, groups) ->
                            groups.forEach(group -> byFleet.computeIfAbsent(fleet, _ -> new ArrayList<>())
                                    .add(new Group(group.members(), group.ages(), label))));
                });
        byFleet.forEach((fleet, groups) -> put(name, groups, fleet, key));
    }

    /** One fleet's uses of one key, with the years that have the same ages together. */
    private List<Group> rectangles(List<Use> uses) {
        int fleet = uses.getFirst().fleet;
        Map<List<Integer>, List<Integer>> yearsByAges = new LinkedHashMap<>();
        uses.stream()
                .collect(Collectors.groupingBy(Use::year, TreeMap::new, Collectors.toList()))
                .forEach((year, own) -> yearsByAges
                        .computeIfAbsent(
                                own.stream().map(Use::age).sorted().distinct().toList(), _ -> new ArrayList<>())
                        .add(year));
        List<Group> groups = new ArrayList<>();
        yearsByAges.forEach((own, years) -> groups.add(
                years.getFirst() == 0
                        ? new Group(fleets.get(fleet).byAge() ? own : List.of(), List.of(), "")
                        : new Group(years, own.size() == agesOf(fleet).count() ? List.of() : own, "")));
        return groups;
    }

    private void correlations() {
        String name = "obsCorStruct";
        List<String> kinds = sam.words(name);
        if (!kinds.isEmpty() && kinds.size() != fleets.size()) {
            throw sam.fault(name, "has " + kinds.size() + " values, and needs one for " + eachFleet());
        }
        List<Use> steps = new ArrayList<>();
        for (int f = 0; f < kinds.size(); f++) {
            String word = ERRORS.get(kinds.get(f));
            if (word == null) {
                throw sam.fault(name, "has " + Text.quoted(kinds.get(f)) + ", and must be ID, AR or US");
            }
            int[] own = agesOf(f).toArray();
            if (!word.equals("none") && own.length > 1) {
                put(name, word, f, "correlation");
            }
            for (int i = 0; word.equals("ar1") && sam.has("keyCorObs") && i + 1 < own.length; i++) {
                int key = sam.matrix("keyCorObs", fleets.size(), ages - 1, eachFleet(), "each step between two ages")[
                        f][own[i] - firstAge];
                if (key == NONE && fleets.get(f).fits(own[i]) && fleets.get(f).fits(own[i + 1])) {
                    throw sam.fault(
                            "keyCorObs",
                            "has no key for the step from age " + own[i] + " of "
                                    + fleets.get(f).name() + ", whose errors are AR");
                }
                steps.add(new Use(f, 0, own[i], key));
            }
        }
        putGroups("keyCorObs", "distance_ages", steps);
    }

    private void scales() {
        int[] years = sam.keys("keyScaledYears");
        if (sam.has("noScaledYears") && one("noScaledYears") != years.length) {
            throw sam.fault(
                    "noScaledYears", "is " + one("noScaledYears") + ", but keyScaledYears lists " + years.length);
        }
        if (sam.has("keyParScaledYA") != years.length > 0) {
            throw sam.fault(
                    years.length > 0 ? "keyScaledYears" : "keyParScaledYA",
                    "needs " + (years.length > 0 ? "keyParScaledYA" : "keyScaledYears") + " too");
        }
        List<Use> uses = new ArrayList<>();
        for (int y = 0; y < years.length; y++) {
            int[] row = sam.matrix("keyParScaledYA", years.length, ages, "each of keyScaledYears", eachAge())[y];
            for (int a = 0; a < ages; a++) {
                uses.add(new Use(0, years[y], firstAge + a, row[a]));
            }
        }
        uses.removeIf(use -> use.key == NONE);
        putGroups("keyParScaledYA", "scale_years", uses);
    }

    private void extraSds() {
        String name = "keyXtraSd";
        if (!sam.has(name)) {
            return;
        }
        List<Use> uses = new ArrayList<>();
        for (int[] row : sam.matrix(
                name, Math.ceilDiv(sam.keys(name).length, 4), 4, "each value", "its fleet, year, age and key")) {
            int fleet = row[0] - 1;
            if (fleet < 0
                    || fleet >= fleets.size()
                    || row[1] < 1
                    || (fleets.get(fleet).byAge() && agesOf(fleet).noneMatch(age -> age == row[2]))) {
                throw sam.fault(
                        name, "has the row " + Arrays.toString(row) + ", whose fleet, year or age the data lack");
            }
            uses.add(new Use(fleet, row[1], fleets.get(fleet).byAge() ? row[2] : firstAge, row[3]));
        }
        uses.removeIf(use -> use.key == NONE);
        putGroups(name, "extra_sd_years", uses);
    }

    private void knownVariances(Predicate<FiledFleet> weighted) {
        String name = "fixVarToWeight";
        int[] flags = sam.has(name) ? flags(name) : new int[1];
        int[] known = IntStream.range(0, fleets.size())
                .filter(f -> flags[Math.min(f, flags.length - 1)] == 1)
                .toArray();
        if (known.length > 0 && fleets.stream().noneMatch(weighted)) {
            throw sam.fault(
                    name,
                    "takes the weights for known variances, and no file of SAM's holds those; give them as"
                            + " observation_weights.FLEET, or write 0 if there are none");
        }
        Arrays.stream(known)
                .filter(f -> weighted.test(fleets.get(f)))
                .forEach(f -> put(name, true, f, "known_variances"));
    }
}
