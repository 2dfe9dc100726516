package org.rorqual.internal.modelfile;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fishing;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Steps;
import org.rorqual.internal.model.statespace.StateSpaceSpecification;
import org.rorqual.internal.model.statespace.StateSpaceSpecification.Survival;
import org.rorqual.internal.modelfile.ModelKind.Contents;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.stock.StockData;

/** Reads the model file of a state-space model. Each setting is the file's own, or else its SAM configuration's, or else SAM's default. */
final class StateSpaceFile {

    private static final String PROCESS = "process";

    /** The years whose recruits are resampled, where the file gives no curve. */
    private static final int RECENT_RECRUITS = 10;

    private final Section root;
    private final TableFiles files;
    private final FishFile file;
    private final FishStock stock;
    private final List<FiledFleet> fleets;
    private final Node translated;
    private final Layered top;
    private final Couplings couplings;

    /** A table of the model file, over the same table of its SAM configuration. */
    record Layered(Section own, Section sam) {
        /** The one whose key counts. */
        Section with(String key) {
            return own.get(key) == null && sam.get(key) != null ? sam : own;
        }
    }

    StateSpaceFile(Section root, TableFiles files) {
        this.root = root;
        this.files = files;
        files.allowMissingYears(root.section("tables"));
        file = new FishFile(root, files, "a state-space model");
        FishStock read = file.read();
        SamConfiguration sam = root.has(SamConfiguration.KEY) ? new SamConfiguration(root, files) : null;
        fleets = FiledFleet.asConfigured(
                FiledFleet.all(file, read),
                sam == null ? 0 : sam.fleets(read.ages().count()));
        Section weights = root.section("observation_weights");
        translated = sam != null
                ? new SamKeys(
                                sam,
                                fleets.stream().filter(FiledFleet::isConfigured).toList(),
                                fleet -> weights.has(fleet.keyIn(weights, fleets)),
                                root.problems)
                        .table()
                : Node.NONE;
        top = new Layered(root, new Section("", translated, root.problems));
        stock = new FishStock(
                read.source(), read.catches(), file.plusGroup(top.with("plus_group")), read.surveys(), read.biology());
        couplings = new Couplings(stock.ages().first(), stock.ages().last());
    }

    Contents read() {
        FishModelKeys.STATE_SPACE.allowOthers(root);
        var process = new Layered(root.section(PROCESS), top.sam.section(PROCESS));
        Fishing fishing = fishing(process);
        var settings = new StateSpaceSpecification(
                root.fixedOrEstimated("M_scale", 1.0, 0.01, 100),
                fishing,
                survival(process),
                new StateSpaceFleets(top, files, file, stock, fleets, couplings).read(),
                fbar(fishing),
                file.reference(true, true, 3, caught(fishing).last()),
                root.choice("simulate", "observations", "states").equals("states"));
        Map<String, String> understood = new LinkedHashMap<>(file.understood());
        if (root.has(SamConfiguration.KEY)) {
            understood.put(Reading.NATIVE_KEYS, nativeKeys());
        }
        return new Contents(
                settings,
                StockData.of(stock),
                understood,
                null,
                new FishAdviceFile(root, files, file, stock, caught(fishing)).readResampling(RECENT_RECRUITS),
                file.weightDivisors());
    }

    /** From the first to the last year with a catch that is fitted. */
    private Span caught(Fishing fishing) {
        Span ages = stock.ages();
        return stock.years().stream()
                .filter(year -> ages.stream()
                        .anyMatch(age -> fishing.state()[age - ages.first()] != NONE
                                && stock.catches().at(year, age) > 0))
                .mapToObj(year -> new Span(year, year))
                .reduce(Span::with)
                .orElse(stock.years());
    }

    /** Lines that can take the place of the key sam: those that were read, and so are not overridden. */
    private String nativeKeys() {
        return translated.leaves().entrySet().stream()
                .filter(leaf -> top.sam.whyIdle(leaf.getKey()).isEmpty())
                .map(leaf -> Node.dotted(asWritten(leaf.getKey())) + " = "
                        + leaf.getValue().toml() + "\n")
                .collect(Collectors.joining());
    }

    /** A path with its fleet as the file already calls it. */
    private List<String> asWritten(List<String> path) {
        return fleets.stream()
                .filter(fleet -> path.size() == 3 && fleet.name().equals(path.get(1)))
                .findFirst()
                .map(fleet ->
                        List.of(path.getFirst(), fleet.keyIn(root.section(path.getFirst()), fleets), path.getLast()))
                .orElse(path);
    }

    /** The two oldest share an F, and an age without any catch has none. */
    private List<Group> usualStates() {
        List<Group> groups = new ArrayList<>();
        for (Group group :
                Group.oldestTwoShared(stock.ages().first(), stock.ages().last())) {
            boolean caught = group.members().stream()
                    .anyMatch(age -> stock.years().stream()
                            .anyMatch(year -> stock.catches().at(year, age) > 0));
            groups.add(caught ? group : new Group(group.members(), List.of(), Group.NONE));
        }
        return groups;
    }

    private Fishing fishing(Layered process) {
        Span span = stock.ages();
        var ages = new Couplings.Ages(span.first(), span.last());
        int[] keys = couplings.byAge(process.with("f_ages"), "f_ages", ages, usualStates(), true);
        // Groups are numbered as they are written, and that is the order of the states.
        List<Integer> states = Arrays.stream(keys)
                .filter(key -> key != NONE)
                .distinct()
                .sorted()
                .boxed()
                .toList();
        int[] state = Arrays.stream(keys).map(states::indexOf).toArray();
        Section section = process.with("f_sd_ages");
        int[] sds = section.has("f_sd_ages")
                ? couplings.byAge(section, "f_sd_ages", ages, List.of(), true)
                : new int[state.length];
        int[] sdKey = new int[states.size()];
        for (int a = state.length - 1; a >= 0; a--) {
            if (state[a] != NONE) {
                sdKey[state[a]] = sds[a];
            }
        }
        for (int a = 0; a < state.length; a++) {
            if (state[a] != NONE && sdKey[state[a]] == NONE) {
                section.problem("f_sd_ages", "lacks age " + (span.first() + a) + ", which is fished");
            } else if (state[a] != NONE && sds[a] != sdKey[state[a]] && section.equals(process.own)) {
                section.problem(
                        "f_sd_ages",
                        "must have age " + (span.first() + a) + " in one group with the ages whose F it shares");
            }
        }

        Steps steps =
                switch (process.with("f_correlation").choice("f_correlation", "ar1", "none", "equal", "parallel")) {
                    case "none" -> Steps.INDEPENDENT;
                    case "equal" -> Steps.COMPOUND;
                    case "parallel" -> Steps.PARALLEL;
                    default -> Steps.AUTOREGRESSIVE;
                };
        if (states.size() < 2) {
            process.own.idle("all ages share one F", "f_correlation");
        }
        return new Fishing(state, sdKey, states.size() < 2 ? Steps.INDEPENDENT : steps);
    }

    private Span fbar(Fishing fishing) {
        Section section = top.with("fbar_ages");
        Span ages = stock.ages();
        Span fbar = section.span("fbar_ages", ages.plus(-ages.first()), ages.first(), ages.last());
        if (fishing.sdKey().length > 0 && fbar.stream().allMatch(a -> fishing.state()[a] == NONE)) {
            section.problem("fbar_ages", "has no age that is fished");
        }
        return fbar;
    }

    private Survival survival(Layered process) {
        Span ages = stock.ages();
        int[] sds = couplings.byAge(
                process.with("n_sd_ages"),
                "n_sd_ages",
                new Couplings.Ages(ages.first(), ages.last()),
                List.of(Group.of(ages.first(), ages.first()), Group.of(ages.first() + 1, ages.last())),
                false);
        String form = process.with("recruits")
                .choice("recruits", "random-walk", "periods", "ricker", "beverton-holt", "hockey-stick");
        if (!form.equals("periods")) {
            process.own.idle("process.recruits is " + Text.quoted(form), "period_ends");
            return new Survival(
                    sds,
                    Arrays.stream(Curve.values())
                            .filter(curve -> curve.word.equals(form))
                            .findFirst()
                            .orElse(null),
                    List.of());
        }
        return new Survival(
                sds,
                Curve.MEAN,
                process.with("period_ends")
                        .rising(
                                "period_ends",
                                List.of(),
                                0,
                                file.filedYears().first(),
                                file.filedYears().last()));
    }
}
