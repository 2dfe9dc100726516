package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.future.Amount;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.limits.Cla;
import org.rorqual.internal.future.limits.Pbr;
import org.rorqual.internal.future.whale.CatchLimits;
import org.rorqual.internal.future.whale.Fleet;
import org.rorqual.internal.future.whale.Records;
import org.rorqual.internal.future.whale.Robustness;
import org.rorqual.internal.future.whale.Sightings;
import org.rorqual.internal.future.whale.WhaleAdvice;
import org.rorqual.internal.future.whale.WhaleOption;
import org.rorqual.internal.future.whale.WhaleStock;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;

/** Reads a whale stock's {@code [projection]}, {@code [options]}, {@code [cla]}, {@code [pbr]} and {@code [trial]}. */
final class WhaleAdviceFile {
    private static final int YEARS = 50;
    private static final double MOST_CATCH = 1e12;
    private static final List<String> CLA_KEYS = List.of("tuning", "percentile", "slope", "phase_out", "block");
    private static final List<String> PBR_KEYS = List.of("rmax", "recovery");

    final ProjectionFile file;
    private final Section root;
    private final List<Fleet> fleets;
    private final boolean bySex;
    private final Cla cla;
    private final Pbr pbr;

    /** Takes whether the stock has two sexes. */
    WhaleAdviceFile(Section root, List<Fleet> fleets, boolean bySex) {
        this(root, fleets, bySex, Cla.DEFAULT.block());
    }

    /** Also takes the default of {@code cla.block}. */
    WhaleAdviceFile(Section root, List<Fleet> fleets, boolean bySex, int block) {
        this.root = root;
        this.fleets = fleets;
        this.bySex = bySex;
        file = new ProjectionFile(root);
        cla = cla(root.section("cla"), Cla.DEFAULT.withBlock(block));
        pbr = pbr(root.section("pbr"), Pbr.DEFAULT);
    }

    /** Takes the first year that advice can be for, what that year follows, and the last year of any data. */
    Horizon horizon(int earliest, String after, int lastData) {
        // A chained model's likelihood takes its source as known, and only its bootstrap refits both.
        // Asking for the table in a model that has none would make it a known key.
        boolean chained = root.known().contains("recruitment")
                && root.has("recruitment")
                && root.section("recruitment").has("from_model");
        String start = chained ? Horizon.BOOTSTRAP : Horizon.NORMAL;
        return file.horizon(new ProjectionFile.Defaults(
                earliest, after, Math.max(earliest, lastData + 1), YEARS, start, Amount.Kind.DEPLETION));
    }

    /** The advice of a fitted stock. Takes the place among the fleets of the one that takes a Java rule's catch, or -1. */
    Supplier<Advice> fitted(Horizon horizon, Supplier<WhaleStock> stock, Supplier<Records> records, int usualFleet) {
        Section trial = root.section("trial");
        var wrong = new RobustnessFile(trial, horizon.adviceYear());
        var sightings = new Sightings.Lognormal(
                interval(root, Sightings.Lognormal.INTERVAL), wrong.errors(Sightings.Lognormal.CV, 1), false);
        Robustness robustness = wrong.read();
        Optional<Fleet> own = trial.has("fleet")
                ? fleet(trial, "fleet", trial.text("fleet", ""))
                : Optional.of(usualFleet).filter(index -> index >= 0).map(fleets::get);
        Optional<Fleet.Use> use = own.map(fleet -> new Fleet.Use(fleet, fleet.femaleShare(), trial.place("fleet")));
        Map<String, WhaleOption> options = options();
        CatchLimits limits = root.has("cla") || root.has("pbr") ? limits() : null;
        return file.unlessInConflict(() ->
                new WhaleAdvice(horizon, stock.get(), options, records.get(), limits, sightings, robustness, use));
    }

    static int interval(Section root, int usual) {
        return root.section("trial").integer("interval", usual, 1, 100);
    }

    CatchLimits limits() {
        return new CatchLimits(cla, pbr, root.place("surveys"));
    }

    Map<String, WhaleOption> options() {
        return file.options(this::option);
    }

    private static Cla cla(Section section, Cla fallback) {
        double percentile = fallback.percentile();
        boolean tuned = section.has("tuning");
        boolean given = section.has("percentile");
        if (tuned) {
            double tuning = section.number("tuning", 0.72, 0, 1);
            if (!Cla.TUNINGS.containsKey(tuning)) {
                section.problem(
                        "tuning",
                        "must be one of the IWC's, 0.72, 0.66 or 0.6, not " + Text.number(tuning)
                                + "; for another, give percentile, which '"
                                + Message.command("trial", Message.option("tune")) + "' can find");
            }
            percentile = Cla.TUNINGS.getOrDefault(tuning, percentile);
        }
        // Of the two, one from the command line replaces one in the file.
        if (tuned && given && isSet(section, "tuning") == isSet(section, "percentile")) {
            section.problem("percentile", "and tuning are alternatives; give one, or set the other to false");
        }
        if (given) {
            double own = section.number("percentile", percentile, 0.001, 0.999);
            percentile = tuned && isSet(section, "tuning") ? percentile : own;
        }
        return new Cla(
                percentile,
                section.number("slope", fallback.slope(), 1e-3, 100),
                section.integer("phase_out", fallback.phaseOut(), 0, 1000),
                section.integer("block", fallback.block(), 1, 100));
    }

    private static boolean isSet(Section section, String key) {
        return Reading.isOfRun(Objects.requireNonNull(section.get(key)).place());
    }

    private static Pbr pbr(Section section, Pbr fallback) {
        return new Pbr(
                section.number("rmax", fallback.rmax(), 1e-4, 1),
                section.number("recovery", fallback.recovery(), 1e-3, 1));
    }

    private WhaleOption option(Section section) {
        String rule = section.has("rule") ? section.choice("rule", "cla", "pbr") : "";
        if (!rule.isEmpty() && section.has("catches")) {
            section.problem("catches", "cannot stand beside rule; give one, or set the other to false");
        }
        refuseUnless(rule.equals("cla"), section, CLA_KEYS, "rule = \"cla\"");
        refuseUnless(rule.equals("pbr"), section, PBR_KEYS, "rule = \"pbr\"");
        refuseUnless(!rule.isEmpty(), section, List.of("fleet"), "a rule");
        if (!bySex && section.has("female_share")) {
            section.problem("female_share", "has no use here, since this model does not tell the sexes apart");
        }
        if (rule.isEmpty()) {
            return plan(section);
        }
        if (fleets.size() != 1 && !section.has("fleet")) {
            file.conflict(section, "fleet", "is missing; give the one that takes the rule's catch" + known());
        }
        Optional<Fleet> fleet = section.has("fleet")
                ? fleet(section, "fleet", section.text("fleet", ""))
                : fleets.stream().findFirst();
        List<String> shared = perFleet(section, "female_share");
        shared.stream()
                .filter(name -> fleet.isPresent() && !name.equals(fleet.get().name()))
                .forEach(name ->
                        file.conflict(section, "female_share", "names '" + name + "', which is not the rule's fleet"));
        shared.forEach(name -> number(section, "female_share", name, 0.5, 1));
        // A conflict has been recorded for a missing fleet, so its stand-in is never used.
        Fleet.Use use = use(section, fleet.orElse(new Fleet(0, "", false, 0.5, 1)), section.place("fleet"));
        return rule.equals("cla")
                ? new WhaleOption.ByCla(use, cla(section, cla))
                : new WhaleOption.ByPbr(use, pbr(section, pbr));
    }

    private static void refuseUnless(boolean allowed, Section section, List<String> keys, String partner) {
        keys.stream()
                .filter(key -> section.has(key) && !allowed)
                .forEach(key -> section.problem(key, "goes with " + partner));
    }

    private WhaleOption plan(Section section) {
        var names = new LinkedHashSet<>(perFleet(section, "catches"));
        names.addAll(perFleet(section, "female_share"));
        List<WhaleOption.Blocks> catches = new ArrayList<>();
        for (String name : names) {
            NavigableMap<Integer, Double> blocks = blocks(section, name);
            String key = perFleet(section, "catches").contains(name) ? "catches" : "female_share";
            number(section, "female_share", name, 0.5, 1);
            fleet(section, key, name)
                    .ifPresent(fleet ->
                            catches.add(WhaleOption.Blocks.of(use(section, fleet, section.place(key)), blocks)));
        }
        return new WhaleOption.Plan(catches);
    }

    /** A stock with one fleet may leave out its name. */
    private boolean isBare(Section section, String key) {
        Node node = section.get(key);
        return fleets.size() == 1
                && node != null
                && (node.value() instanceof Number || (key.equals("catches") && isBlocks(node)));
    }

    private boolean isBlocks(Node node) {
        return !node.keys().containsKey(fleets.getFirst().name())
                && node.keys().keySet().stream().anyMatch(name -> name.matches("\\d+"));
    }

    /** The fleets that a key has a value for. */
    private List<String> perFleet(Section section, String key) {
        if (isBare(section, key)) {
            return List.of(fleets.getFirst().name());
        }
        if (section.has(key) && !(Objects.requireNonNull(section.get(key)).value() instanceof Node.Keys)) {
            section.problem(
                    key,
                    "must name its fleet, as in " + key + "."
                            + (fleets.isEmpty() ? "FLEET" : fleets.getFirst().name()));
            return List.of();
        }
        Section table = section.section(key);
        return table.keys().stream().filter(table::has).toList();
    }

    private double number(Section section, String key, String fleet, double fallback, double most) {
        return !perFleet(section, key).contains(fleet)
                ? fallback
                : isBare(section, key)
                        ? section.number(key, fallback, 0, most)
                        : section.section(key).number(fleet, fallback, 0, most);
    }

    private NavigableMap<Integer, Double> blocks(Section option, String fleet) {
        NavigableMap<Integer, Double> blocks = new TreeMap<>();
        Node all = option.get("catches");
        boolean bare = isBare(option, "catches");
        Node given = all == null || bare ? all : all.keys().get(fleet);
        if (given == null || given.keys().isEmpty()) {
            blocks.put(Integer.MIN_VALUE, number(option, "catches", fleet, 0, MOST_CATCH));
            return blocks;
        }
        Section years =
                bare ? option.section("catches") : option.section("catches").section(fleet);
        for (String year : years.keys()) {
            double whales = years.has(year) ? years.number(year, 0, 0, MOST_CATCH) : Double.NaN;
            if (!year.matches("0|[1-9]\\d{0,3}")) {
                years.problem(year, "is not a year; give blocks as " + Message.toml("{ 2020 = 100, 2030 = 0 }"));
            } else if (!Double.isNaN(whales)) {
                blocks.put(Integer.parseInt(year), whales);
            }
        }
        return blocks;
    }

    private Fleet.Use use(Section section, Fleet fleet, String place) {
        return new Fleet.Use(fleet, number(section, "female_share", fleet.name(), fleet.femaleShare(), 1), place);
    }

    /** A scenario may take a fleet away, so an unknown one stops advice alone. */
    private Optional<Fleet> fleet(Section section, String key, String name) {
        Optional<Fleet> found =
                fleets.stream().filter(fleet -> fleet.name().equals(name)).findFirst();
        if (found.isEmpty()) {
            file.conflict(section, key, "names the fleet '" + name + "', which this model lacks" + known());
        }
        return found;
    }

    private String known() {
        return fleets.isEmpty()
                ? "; add a table " + Message.section("fleets.NAME")
                : "; the fleets are "
                        + Text.some(fleets.stream().map(Fleet::name).toList());
    }
}
