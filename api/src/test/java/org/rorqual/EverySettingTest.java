package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.rorqual.SettingChanges.Setting;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.sample.Unknowns;
import org.rorqual.internal.command.AdviseCommand;
import org.rorqual.internal.command.BootstrapCommand;
import org.rorqual.internal.command.FitCommand;
import org.rorqual.internal.command.ReplicateCommand;
import org.rorqual.internal.command.TrialCommand;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.study.IdleKeys;
import org.rorqual.internal.table.Inputs;

/**
 * The law of the settings, over every bundled file. Change a key, or add one: a number in some command's result must change, or
 * the key be refused. What `check` understood, and any other words, do not count. Only labels are excused.
 * The reading options of {@code [tables]} are not tried here.
 */
class EverySettingTest {
    private static final String LABELS = "title|description|projection\\.note|units\\..*|.*\\.sigma_group";
    private static final String ADVICE = "(projection|options|trial|cla|pbr|recruitment|long_run)\\..*";
    private static final Options ALONE = Options.defaults().withThreads(1);
    private static final int MOST_VALUES = 3;

    private enum Verdict {
        REFUSED,
        /** The objective or an output changes at a fixed point. */
        MODEL,
        /** A command's result changes. */
        RESULT,
        /** It says what to do with data that these are not. */
        FLAWED_DATA,
        SILENT
    }

    /** The cheapest first. */
    private static final List<Function<Subject, Object>> WITNESSES = List.of(
            EverySettingTest::atStart,
            subject -> numbers(subject, new AdviseCommand(), ALONE),
            subject -> numbers(
                    subject, new TrialCommand(), ALONE.withSimulations(1).withRule("own", now -> now.catchAt(0.01))),
            subject -> numbers(subject, new FitCommand(), ALONE),
            EverySettingTest::searched,
            subject -> numbers(subject, new BootstrapCommand(), ALONE.with(ReplicateCommand.N, 2)));

    /** Of a table's last row: a zero, a gap, a collapse, none, and one of a later year. */
    private static final List<UnaryOperator<String>> FLAWS = List.of(
            row -> row.replaceFirst("(?<=[, \\t])[\\d.]+", "0"),
            row -> row.replaceFirst("(?<=[, \\t])[\\d.]+", "NA"),
            row -> row.replaceAll("(?<=[, \\t])[\\d.]+", "0.001"),
            _ -> "",
            row -> row + "\n"
                    + Pattern.compile("^\\d{4}")
                            .matcher(row)
                            .replaceFirst(year -> "" + (Integer.parseInt(year.group()) + 1)));

    /** The kinds of key, each with its model, that a dear witness has spoken for. It is called once, and not for every file. */
    private final Set<List<String>> shown = new HashSet<>();

    private final Map<Verdict, Integer> verdicts = new EnumMap<>(Verdict.class);
    private final Map<Choices, Case> unchanged = new HashMap<>();

    /** A file under some choices. Each witness is called when it is first needed. */
    private static final class Case {
        final Subject subject;
        final Map<Integer, Object> seen = new HashMap<>();

        Case(ModelFile file, Choices choices) {
            subject = new Subject(file, choices);
        }

        Object witness(int index) {
            return seen.computeIfAbsent(index, _ -> {
                try {
                    return WITNESSES.get(index).apply(subject);
                } catch (InputException | NoResultException none) {
                    return Verdict.REFUSED;
                }
            });
        }
    }

    @Test
    void aFewKeysOfEachSimulatedStock() throws IOException {
        assertEquals(List.of(), silent(List.of("simulated"), changes -> {
            List<Setting> keys = changes.own();
            Collections.shuffle(keys, new Random(32));
            return keys.subList(0, 6);
        }));
    }

    @Test
    @Tag("long")
    void everyKeyOfEveryFile() throws IOException {
        Set<Object> forms = new HashSet<>();
        assertEquals(
                List.of(),
                silent(
                        List.of("simulated", "trials", "minke"),
                        changes -> Stream.concat(
                                        changes.own().stream(),
                                        forms.add(changes.form()) ? changes.lacking().stream() : Stream.of())
                                .toList()));
        // A reader that refused everything would pass that.
        assertTrue(
                verdicts.get(Verdict.MODEL) + verdicts.get(Verdict.RESULT) > verdicts.get(Verdict.REFUSED),
                verdicts::toString);
    }

    @Test
    void aLabelWouldBreakTheLaw() throws IOException {
        var changes = new SettingChanges(Minke.ROOT.resolve("data/trials/single-stock.toml"));
        Setting title = changes.own().stream()
                .filter(key -> key.name().equals("title"))
                .findFirst()
                .orElseThrow();
        assertEquals(Verdict.SILENT, judge(changes, title));
    }

    private List<String> silent(List<String> folders, Function<SettingChanges, List<Setting>> which)
            throws IOException {
        Map<String, List<String>> silent = new LinkedHashMap<>();
        for (String folder : folders) {
            try (Stream<Path> paths = Files.list(Minke.ROOT.resolve("data").resolve(folder))) {
                for (Path path : paths.filter(file -> file.toString().endsWith(".toml"))
                        .sorted(Comparator.comparing(file -> file.toString().replace(".toml", "")))
                        .toList()) {
                    var changes = new SettingChanges(path);
                    unchanged.clear();
                    for (Setting key : which.apply(changes).stream()
                            .filter(each -> !each.name().matches(LABELS))
                            .toList()) {
                        Verdict verdict = judge(changes, key);
                        verdicts.merge(verdict, 1, Integer::sum);
                        if (verdict == Verdict.SILENT) {
                            silent.put(
                                    path.getFileName() + ": " + key.dotted() + "\n",
                                    List.of(changes.model, key.kind()));
                        } else if (verdict == Verdict.RESULT || verdict == Verdict.FLAWED_DATA) {
                            shown.add(List.of(changes.model, key.kind()));
                        }
                    }
                }
            }
        }
        silent.values().removeIf(shown::contains);
        return List.copyOf(silent.keySet());
    }

    /** A key is silent if it takes two values, and no witness tells any two apart. */
    private Verdict judge(SettingChanges changes, Setting key) {
        Case before;
        try {
            before = unchanged.computeIfAbsent(key.choices(null), choices -> new Case(changes.file, choices));
        } catch (InputException tableRefused) {
            return Verdict.REFUSED;
        }
        List<String> taken = new ArrayList<>();
        for (var values = changes.changes(key); values.hasNext(); ) {
            String value = values.next();
            Case after;
            try {
                after = new Case(changes.file, key.choices(value));
            } catch (InputException | NoResultException refused) {
                continue;
            }
            if (differ(before, after, 0)) {
                return Verdict.MODEL;
            } else if (isIdle(after.subject)) {
                break;
            } else if (key.name().matches(ADVICE) && hasNoAdvice(after.subject)) {
                continue;
            } else if (shown.contains(List.of(changes.model, key.kind()))) {
                return Verdict.RESULT;
            }
            int witness = IntStream.range(1, WITNESSES.size())
                    .filter(i -> !after.witness(i).equals(before.witness(i)))
                    .findFirst()
                    .orElse(0);
            if (witness > 0 && differ(before, after, witness)) {
                return Verdict.RESULT;
            } else if (witness == 0 && taken.add(value) && taken.size() == MOST_VALUES) {
                break;
            }
        }
        return taken.size() < (key.given() == null ? 2 : 1)
                ? Verdict.REFUSED
                : mattersToFlawedData(changes.file, key, taken) ? Verdict.FLAWED_DATA : Verdict.SILENT;
    }

    private static boolean differ(Case before, Case after, int witness) {
        return !after.witness(witness).equals(before.witness(witness)) && after.witness(witness) != Verdict.REFUSED;
    }

    /** The commands that such a key is for refuse the file. */
    private static boolean hasNoAdvice(Subject subject) {
        try {
            subject.advice("advise");
            return false;
        } catch (InputException refused) {
            return true;
        }
    }

    private static boolean isIdle(Subject subject) {
        Choices own = subject.choices();
        return !new IdleKeys(subject.file(""), Map.of(own, subject.study().orElseThrow()), RunControl.quiet(1))
                .among(List.of(own), Stream.of(own))
                .isEmpty();
    }

    private static boolean mattersToFlawedData(ModelFile file, Setting key, List<String> values) {
        Map<String, byte[]> files = file.inputs().files();
        for (String name : files.keySet()) {
            for (UnaryOperator<String> flaw : name.endsWith(".toml") ? List.<UnaryOperator<String>>of() : FLAWS) {
                List<String> rows = new ArrayList<>(new String(files.get(name), StandardCharsets.ISO_8859_1)
                        .lines()
                        .toList());
                rows.add(flaw.apply(rows.removeLast()));
                Map<String, byte[]> flawed = new HashMap<>(files);
                flawed.put(name, String.join("\n", rows).getBytes(StandardCharsets.ISO_8859_1));
                ModelFile other = file.over(new Inputs(null, flawed));
                if (Stream.concat(Stream.of(key.choices(null)), values.stream().map(key::choices))
                                .map(choices -> fitted(other, choices))
                                .distinct()
                                .count()
                        > 1) {
                    return true;
                }
            }
        }
        return false;
    }

    private static Object fitted(ModelFile file, Choices choices) {
        try {
            var subject = new Subject(file, choices);
            return List.of(
                    atStart(subject), subject.fitted(RunControl.quiet(1)).best().objective());
        } catch (InputException | NoResultException refused) {
            return Verdict.REFUSED;
        }
    }

    /** The objective and the outputs near the start, what the posterior is over, and which quantities `compare` prints. */
    private static Object atStart(Subject subject) {
        Formulation model = subject.formulation().ofJointDensity();
        List<Object> seen = new ArrayList<>(subject.file("").report(subject.choices()));
        if (!model.model().parameters().isEmpty()) {
            var at = new Refitter(model);
            double[] x = model.start();
            for (int i = 0; i < x.length; i++) {
                x[i] = Math.clamp(x[i] + 0.01 * Math.sin(i + 1), at.lower[i], at.upper[i]);
            }
            at.standAt(x);
            seen.addAll(List.of(
                    at.objective(),
                    model.admits(at.workspace, x),
                    subject.formulation().model().isMarginal()));
            model.reported().forEach(quantity -> seen.add(at.value(quantity)));
            model.parameters().forEach(parameter -> seen.add(List.of(parameter.lower(), parameter.upper())));
            try {
                seen.add(new Unknowns(model).priors());
            } catch (InputException noPosterior) {
                seen.add("no posterior");
            }
        }
        return seen;
    }

    /** More starts leave a sole optimum as it was, so their witness is the search that is made. */
    private static Object searched(Subject subject) {
        Set<Integer> sizes = new HashSet<>();
        Fitter.fit(
                subject.formulation(),
                ALONE.withProgress((_, _, total) -> sizes.add(total)).run());
        return sizes;
    }

    private static Object numbers(Subject subject, Command command, Options options) {
        var findings = options.job(subject, command).execute(null).findings();
        List<Object> numbers = new ArrayList<>();
        collect(findings.body(), numbers);
        findings.tables().forEach(table -> collect(table.records(), numbers));
        return numbers;
    }

    private static void collect(@Nullable Object part, List<Object> numbers) {
        switch (part) {
            case Number number -> numbers.add(number);
            case Map<?, ?> map -> map.values().forEach(value -> collect(value, numbers));
            case List<?> list -> list.forEach(value -> collect(value, numbers));
            case null, default -> {}
        }
    }
}
