package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.baleen.BaleenSpecification;
import org.rorqual.internal.model.tuned.TunedSpecification;
import org.rorqual.internal.model.vpa.VpaSpecification;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Inputs;

/**
 * The law of the readers, over every model file of the project: each number is used, left out by a setting or a check, harmless,
 * or refused. Change one number, add one, or comment a row out: the data must change, or the file be refused, or the line be
 * listed as assumed or harmless. The only excuses are those listed here.
 */
class EveryNumberTest {
    private static final Pattern ASKED = Pattern.compile(
            "as .* asks|(before|after) (first|last|end)_year|which `\\w+` does not list"
                    + "|outside every fleet's|above max_age|names another column|gives its own|switched off|cv is not \"file\"");
    private static final Pattern CHECKED =
            Pattern.compile("set against the file's name|have no effect|has no effect|the title"
                    + "|numbers the rows|another way to write the year|do not call for them|missing or zero|becomes zero_catch|not expanded"
                    + "|no survey is in use|have no catches|the count of surveys");
    private static final Pattern NUMBER = Pattern.compile("(?<![\\p{L}\\d._])\\d+(\\.\\d+)?(?![\\d\\p{L}])");
    private static final Pattern WORD = Pattern.compile("\\p{L}{2,}");
    private static final Pattern STORED = Pattern.compile("<c r=\"[A-Z]+(\\d+)\"(?![^>]*t=\"s)[^>]*><v>([\\d.]+)</v>");
    private static final Pattern LINES = Pattern.compile("lines? ((\\d+(-\\d+)?(, )?)+)");

    /** A file with one change, on a line. */
    private record Change(String kind, int line, String what, byte[] bytes) {}

    private final Random random = new Random(22);
    private final Set<String> done = new HashSet<>();
    private final List<String> silent = new ArrayList<>();
    private final Map<String, Integer> outcomes = new HashMap<>();

    @Test
    void aFewChangesToEachFile() throws IOException {
        run(4);
    }

    @Test
    @Tag("long")
    void manyChangesToEachFile() throws IOException {
        run(60);
    }

    private void run(int most) throws IOException {
        for (String folder : List.of("data/simulated", "data/minke", "api/src/test/faults")) {
            try (Stream<Path> paths = Files.walk(Minke.ROOT.resolve(folder))) {
                // A chained model's tables are those of its source, which has its own turn.
                for (Path path : paths.filter(file -> file.toString().matches(".*(?<!chain-area-iv)\\.toml"))
                        .filter(file -> !file.toString().contains("fish-size-unguarded"))
                        .sorted()
                        .toList()) {
                    changeEachFile(path, most);
                }
            }
        }
        assertEquals(List.of(), silent);
        // A reader that refused everything, or excused everything, would pass that.
        assertTrue(
                outcomes.get("changed") > 2 * outcomes.get("excused")
                        && outcomes.get("changed") > outcomes.get("refused") / 2
                        && outcomes.get("named") > 20,
                outcomes::toString);
    }

    private void changeEachFile(Path path, int most) throws IOException {
        var inputs = new Inputs(path.getParent(), Map.of());
        var model = new ModelFile(inputs, path.getFileName().toString());
        try {
            Study.of(model);
        } catch (InputException refusedAsItIs) {
            return;
        }
        Map<String, byte[]> files = inputs.files();
        Study clean = Study.of(model.over(new Inputs(null, files)));
        List<Object> before = data(clean);
        for (var file : files.entrySet()) {
            String name = file.getKey();
            // Settings have a law of their own.
            if (name.matches(".*\\.(toml|cfg)")
                    || !done.add(clean.formulation().model().name() + Arrays.hashCode(file.getValue()))) {
                continue;
            }
            for (Change change : changes(name, file.getValue(), most)) {
                Map<String, byte[]> changed = new HashMap<>(files);
                changed.put(name, change.bytes);
                String outcome;
                try {
                    Study loaded = Study.of(model.over(new Inputs(null, changed)));
                    outcome = Stream.of(Doubt.End.ASSUMED, Doubt.End.HARMLESS)
                                    .flatMap(end -> loaded.doubts(end).stream()
                                            .filter(doubt -> doubt.contains("left out")
                                                    || !clean.doubts(end).contains(doubt)))
                                    .anyMatch(doubt -> doubt.contains(name)
                                            && (names(Message.plain(doubt), change.line) || isLayout(change)))
                            ? "named"
                            : !data(loaded).equals(before) && change.kind.equals("number")
                                    ? "changed"
                                    : isExcused(loaded, name, change) ? "excused" : "silent";
                } catch (InputException refused) {
                    outcome = "refused";
                }
                outcomes.merge(outcome, 1, Integer::sum);
                if (outcome.equals("silent")) {
                    silent.add(path.resolveSibling(name) + ", line " + change.line + ": " + change.what + "\n");
                }
            }
        }
    }

    private static boolean names(String text, int line) {
        return LINES.matcher(text)
                .results()
                .flatMap(found -> Stream.of(found.group(1).split(", ")))
                .map(run -> run.split("-"))
                .anyMatch(ends -> Integer.parseInt(ends[0]) <= line && line <= Integer.parseInt(ends[ends.length - 1]));
    }

    /** Another layout leaves rows over, and the doubt names those. */
    private static boolean isLayout(Change change) {
        return change.line == 5 && change.what.matches("\\d -> \\d");
    }

    /** A part that names no lines is a column, or some years or ages. */
    private static boolean isExcused(Study loaded, String file, Change change) {
        // A Lowestoft file of one row says the same for any span of years that holds those of the catches.
        return change.what.matches("\\d{4} \\d{4} -> \\d{4} \\d{4}")
                || loaded.items().stream()
                        .filter(item -> !item.used() && item.source().contains(file))
                        .filter(item -> names(item.part(), change.line)
                                || (!LINES.matcher(item.part()).find() && change.kind.equals("number")))
                        .filter(item ->
                                change.kind.equals("number") || item.part().startsWith("line"))
                        .anyMatch(item -> ASKED.matcher(item.note()).find()
                                || CHECKED.matcher(item.part() + " " + item.note())
                                        .find());
    }

    /** A change in the last decimal of a total would lie within its rounding. */
    private static String other(String number) {
        int at = number.indexOf('.') > 1 ? number.indexOf('.') - 1 : number.length() - 1;
        char digit = number.charAt(at);
        return number.substring(0, at) + (digit == '9' ? '8' : (char) (digit + 1)) + number.substring(at + 1);
    }

    /** Takes turns among the kinds of change and the shapes of line, so that a few changes reach headings and odd rows too. */
    private List<Change> changes(String name, byte[] bytes, int most) throws IOException {
        if (name.endsWith(".xlsx")) {
            return ofWorkbook(bytes, most);
        }
        List<String> lines =
                new String(bytes, StandardCharsets.ISO_8859_1).lines().toList();
        Map<String, List<Integer>> byShape = new LinkedHashMap<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            long numbers = NUMBER.matcher(line).results().count();
            // A sentence's numbers are no data, and nor is the second -1 of an end mark.
            if (numbers > 0 && numbers >= WORD.matcher(line).results().count() && !line.startsWith("-1")) {
                byShape.computeIfAbsent(line.replaceAll("[\\d.]+", "9"), _ -> new ArrayList<>())
                        .add(i);
            }
        }
        List<List<Integer>> shapes = new ArrayList<>(byShape.values());
        Collections.shuffle(shapes, random);
        List<Change> changes = new ArrayList<>();
        for (int n = 0; n < most && !shapes.isEmpty(); n++) {
            List<Integer> alike = shapes.get(n % shapes.size());
            int at = alike.get(random.nextInt(alike.size()));
            String line = lines.get(at);
            List<MatchResult> numbers = NUMBER.matcher(line).results().toList();
            MatchResult number = numbers.get(random.nextInt(numbers.size()));
            int kind = numbers.size() < 2 || at == 0 || line.matches(".*\\p{L}.*") ? 0 : random.nextInt(4);
            String changed = switch (kind) {
                case 2 -> line + (line.contains(",") ? "," : " ") + "4321.5";
                case 3 -> "#" + line;
                default -> line.substring(0, number.start()) + other(number.group()) + line.substring(number.end());
            };
            List<String> all = new ArrayList<>(lines);
            all.set(at, changed);
            changes.add(new Change(
                    kind < 2 ? "number" : "row",
                    at + 1,
                    line + " -> " + changed,
                    String.join("\n", all).getBytes(StandardCharsets.ISO_8859_1)));
        }
        return changes;
    }

    private List<Change> ofWorkbook(byte[] bytes, int most) throws IOException {
        List<MatchResult> cells = new ArrayList<>();
        repacked(bytes, sheet -> {
            cells.addAll(STORED.matcher(sheet).results().toList());
            return sheet;
        });
        assertTrue(cells.size() > 10);
        Collections.shuffle(cells, random);
        List<Change> changes = new ArrayList<>();
        for (MatchResult cell : cells.subList(0, Math.min(most, cells.size()))) {
            changes.add(new Change(
                    "number",
                    Integer.parseInt(cell.group(1)),
                    cell.group(),
                    repacked(
                            bytes,
                            sheet -> sheet.substring(0, cell.start(2))
                                    + other(cell.group(2))
                                    + sheet.substring(cell.end(2)))));
        }
        return changes;
    }

    private static byte[] repacked(byte[] workbook, UnaryOperator<String> change) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var in = new ZipInputStream(new ByteArrayInputStream(workbook));
                var out = new ZipOutputStream(bytes)) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                String text = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
                out.putNextEntry(new ZipEntry(entry.getName()));
                out.write((entry.getName().endsWith("/sheet1.xml") ? change.apply(text) : text)
                        .getBytes(StandardCharsets.ISO_8859_1));
            }
        }
        return bytes.toByteArray();
    }

    /** All that was read: the data, and the settings, since an ageing matrix and an index's ages are among those. */
    private static List<Object> data(Study study) {
        Specification settings = study.asRead().specification();
        return List.of(
                study.asRead().data(),
                switch (settings) {
                    case VpaSpecification vpa ->
                        vpa.fleets().stream()
                                .map(VpaSpecification.FleetUse::sampling)
                                .filter(Objects::nonNull)
                                .flatMap(sampling -> sampling.ageing().blocks().stream())
                                .map(block -> Arrays.deepToString(block.matrix()))
                                .toList();
                    case TunedSpecification tuned -> List.of(tuned.indices(), tuned.filled());
                    case BaleenSpecification baleen -> baleen.correlations();
                    default -> "";
                });
    }
}
