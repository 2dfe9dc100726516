package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.CatchAtAge;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.CatchReader;
import org.rorqual.internal.table.Confirmations;
import org.rorqual.internal.table.Inputs;
import org.rorqual.internal.table.Read;
import org.rorqual.internal.table.TableOptions;

/** Opens the tables that a model file names, each as a path or as a table with {@code file} and reading options. */
final class TableFiles {
    /** Reads one kind of table. */
    @FunctionalInterface
    interface Reader<T> {
        Read<T> read(Inputs inputs, String name, TableOptions options);
    }

    /** A fleet's use of some tables over some years. */
    private record Claim(String place, String lastYearKey, Set<List<Object>> tables, int firstYear, int lastYear) {}

    final Inputs inputs;

    private final Set<Account> accounts = new LinkedHashSet<>();
    private final Map<Account, List<UnaryOperator<Doubt.Way>>> asOptions = new HashMap<>();
    private final List<Doubt> raised = new ArrayList<>();
    private final Map<String, Set<List<Object>>> opened = new HashMap<>();
    private final List<Claim> claims = new ArrayList<>();
    private final Map<String, String> uses = new LinkedHashMap<>();
    private final String modelFile;
    private final Confirmations confirmations;
    private TableOptions defaults;

    TableFiles(Inputs inputs, String modelFile, Section root) {
        this.inputs = inputs;
        this.modelFile = modelFile;
        defaults = options(
                root.section("tables"),
                TableOptions.DEFAULT,
                root.section("units").text("numbers", ""));
        confirmations = confirmations(root.section("tables").section("confirmed"));
    }

    private static Confirmations confirmations(Section section) {
        section.keys().stream()
                .filter(place -> !Confirmations.isPlace(place))
                .forEach(place ->
                        section.problem(place, "must name a file and its lines or years, as \"catch.csv, lines 5-7\""));
        return new Confirmations(section.keys().stream()
                .filter(place -> section.flag(place, false))
                .toList());
    }

    private TableOptions options(Section section, TableOptions fallback, String resultsIn) {
        Section headings = section.section("columns");
        Map<String, String> places = new HashMap<>();
        Map<String, String> columns = new HashMap<>(fallback.columns());
        for (String column : List.of(
                "year",
                "age",
                "catch",
                "value",
                "estimate",
                "cv",
                "se",
                "aged",
                "survey",
                "area",
                "school",
                "sex",
                "male",
                "female",
                "unknown",
                "year1",
                "year2",
                "correlation")) {
            if (headings.has(column)) {
                columns.put(column, headings.text(column, column));
                places.put(
                        column,
                        idle(
                                headings.place(column),
                                "no table that it is set for takes such a column under that heading"));
            }
        }
        if (section.has("sheet")) {
            places.put(
                    TableOptions.SHEET, idle(section.place("sheet"), "no table that it is set for is in a workbook"));
        }
        List<String> ignored = section.has("ignore") ? section.texts("ignore") : List.of();
        for (String heading : ignored) {
            places.put(
                    TableOptions.ignoreOf(heading),
                    idle(
                            section.place("ignore") + "'s " + Text.quoted(heading),
                            "no table that it is set for has such a column to leave out"));
        }
        Consumer<String> served = setting -> {
            if (places.containsKey(setting)) {
                uses.put(places.get(setting), "");
            } else {
                fallback.served().accept(setting);
            }
        };
        return new TableOptions(
                section.text("sheet", fallback.sheet()),
                section.text("encoding", fallback.encoding()),
                section.choice("decimal", fallback.decimal(), List.of(".", ",")),
                section.choice("age_labels", fallback.middleAges() ? "middle" : "ages", List.of("ages", "middle"))
                        .equals("middle"),
                section.choice("empty", fallback.emptyIsZero() ? "zero" : "error", List.of("error", "zero"))
                        .equals("zero"),
                section.choice(
                                "missing_years",
                                fallback.missingYearsAreZero() ? "zero" : "error",
                                List.of("error", "zero"))
                        .equals("zero"),
                columns,
                Set.copyOf(headings.keys()),
                section.number("unit", fallback.unit(), 1e-9, 1e9),
                section.has("ignore") ? ignored : fallback.ignored(),
                resultsIn,
                served);
    }

    /** For a model to which a year without a catch is only one without an observation. Takes the table [tables]. */
    void allowMissingYears(Section tables) {
        defaults = tables.has("missing_years") ? defaults : defaults.withMissingYearsAsZero();
    }

    /** Takes the setting at a place as idle until a table finds what it names, and returns that place. */
    private String idle(String place, String why) {
        uses.putIfAbsent(place, why);
        return place;
    }

    /** By its place, each setting that names a sheet or a column, with why it has no effect or an empty string. */
    Map<String, String> uses() {
        return new LinkedHashMap<>(uses);
    }

    /** The animals that 1 stands for in every table; 0 if that is not set. */
    double unit() {
        return defaults.unit();
    }

    String resolve(String name) {
        return Inputs.resolve(modelFile, name);
    }

    /** Reads every table named at a key, leaving out those with problems. */
    <T> List<T> all(Section section, String key, Reader<T> reader) {
        section.require(key, Message.phrase("the name of a table file", "a table, or the name of its file"));
        List<T> tables = new ArrayList<>();
        Set<List<Object>> seen = new HashSet<>();
        opened.put(section.place(key), seen);
        List<Node> items =
                section.has(key) ? Objects.requireNonNull(section.get(key)).items() : List.of();
        if (section.has(key) && items.isEmpty()) {
            section.problem(key, "names no file");
        }
        for (int i = 0; i < items.size(); i++) {
            Section own = section.child(items.size() == 1 ? key : key + "[" + (i + 1) + "]", items.get(i));
            String file = items.get(i).value() instanceof String path ? path : own.text("file", "");
            TableOptions options = options(own, defaults, defaults.resultsIn());
            if (file.isBlank()) {
                section.problem(
                        key,
                        "must name a file, as \"table.csv\" or "
                                + Message.toml("{ file = \"book.xlsx\", sheet = \"name\" }"));
                continue;
            }
            int item = i;
            T table = section.problems.attempt(() -> {
                if (!seen.add(List.of(resolve(file), options.sheet(), options.columns()))) {
                    throw new InputException(section.place(key) + " names " + file + " twice");
                }
                open(section, key, resolve(file));
                Read<T> read = reader.read(inputs, resolve(file), options);
                accounts.add(read.account());
                UnaryOperator<Doubt.Way> asOption = way ->
                        Confirmations.isOwn(way) ? way : new TableKey(section, key).with(way, each -> each == item);
                asOptions
                        .computeIfAbsent(read.account(), _ -> new ArrayList<>())
                        .add(asOption);
                if (own.has("unit") && options.unit() != 1 && !read.account().hasAnimals()) {
                    raise(Doubt.refused(
                                    own.place("unit")
                                            + " has no effect, since it applies to animals alone. Scale the numbers of "
                                            + read.account().source() + " in the file.",
                                    new Doubt.Way("If they are right as they stand", "unit", 1))
                            .withWays(asOption));
                }
                return read.table();
            });
            if (table != null) {
                tables.add(table);
            }
        }
        return tables;
    }

    /** Records that the tables just read at a key are caught in these years, which no other fleet may also say. */
    void claim(Section section, String key, int firstYear, int lastYear) {
        var claim = new Claim(
                section.place(key),
                section.dotted("last_year"),
                opened.getOrDefault(section.place(key), Set.of()),
                firstYear,
                lastYear);
        claims.stream()
                .filter(other -> firstYear <= other.lastYear
                        && other.firstYear <= lastYear
                        && !Collections.disjoint(claim.tables, other.tables))
                .forEach(other -> section.problem(
                        key,
                        "takes a table in the same years as " + other.place
                                + "; part the fleets with first_year and last_year"));
        claims.add(claim);
    }

    /** Reads a file, adding to any failure the key that names it. */
    void open(Section section, String key, String name) {
        try {
            inputs.bytes(name);
        } catch (InputException unreadable) {
            throw new InputException(section.place(key) + " names " + unreadable.template());
        }
    }

    <T> Optional<T> one(Section section, String key, Reader<T> reader) {
        List<T> tables = all(section, key, reader);
        if (tables.size() > 1) {
            section.problem(key, "must name one file");
        }
        return tables.stream().findFirst();
    }

    List<CatchAtAge> catches(Section section, String key) {
        return all(section, key, CatchReader::read);
    }

    void keep(List<Account> read) {
        accounts.addAll(read);
    }

    /** Lists a part of a table that the model does not use. */
    void leaveOut(String file, String part, String reason) {
        keepNote(inputs.display(file), part, reason);
    }

    /** The same, for a table as messages name it. */
    void keepNote(String source, String part, String reason) {
        var account = new Account(source);
        account.leaveOut(part, reason);
        accounts.add(account);
    }

    void leaveOutYears(String file, List<Integer> years, String reason) {
        if (!years.isEmpty()) {
            leaveOut(file, "the catches of " + Text.runs(years), reason);
        }
    }

    /** Lists the years with a catch that no fleet takes. Years between two fleets are more likely a slip than a choice. */
    void leaveOutUntaken(String file, List<Integer> years, IntPredicate taken) {
        List<Integer> untaken = years.stream().filter(year -> !taken.test(year)).toList();
        leaveOutYears(file, untaken, "outside every fleet's first_year and last_year");
        List<Integer> between = untaken.stream()
                .filter(year -> years.stream().anyMatch(other -> other < year && taken.test(other))
                        && years.stream().anyMatch(other -> other > year && taken.test(other)))
                .toList();
        if (!between.isEmpty()) {
            Stream<Doubt.Way> earlier = claims.stream()
                    .filter(claim -> claim.lastYear < between.getFirst()
                            && claim.tables.stream()
                                    .anyMatch(table -> table.getFirst().equals(file)))
                    .max(Comparator.comparingInt(Claim::lastYear))
                    .stream()
                    .map(claim -> new Doubt.Way(
                            "If the earlier fleet took them", claim.lastYearKey, endOfRun(between, taken)));
            raise(Doubt.refused(
                    inputs.display(file) + ": the catches of " + Text.runs(between)
                            + " fall between one fleet's last_year and another's first_year.",
                    Stream.concat(
                                    earlier,
                                    Stream.of(Confirmations.way("If they are to be left out", file, "year", between)))
                            .toArray(Doubt.Way[]::new)));
        }
    }

    /** The last of some years that follows the first with none taken between. */
    private static int endOfRun(List<Integer> years, IntPredicate taken) {
        return years.stream()
                .takeWhile(year -> IntStream.range(years.getFirst(), year).noneMatch(taken))
                .toList()
                .getLast();
    }

    /** What became of every table's rows and columns. Fleets that share a table share its items. */
    List<Account.Item> items() {
        Map<String, Set<Account.Item>> bySource = new LinkedHashMap<>();
        accounts.forEach(account -> bySource.computeIfAbsent(account.source(), _ -> new LinkedHashSet<>())
                .addAll(account.items()));
        return bySource.values().stream().flatMap(Set::stream).toList();
    }

    /** The keys of its ways are from the top of the model file; see {@link Section#dotted}. */
    void raise(Doubt doubt) {
        raised.add(doubt);
    }

    /** The doubts so far, which may explain why reading has failed. */
    List<Doubt> raised() {
        return doubts(Account::raised);
    }

    /** All the doubts, once everything has been read. */
    List<Doubt> close() {
        return doubts(Account::close);
    }

    /** Fleets that share a table each have their own options for it. */
    private List<Doubt> doubts(Function<Account, List<Doubt>> ofAccount) {
        return Stream.concat(
                        accounts.stream()
                                .flatMap(account -> ofAccount.apply(account).stream()
                                        .flatMap(doubt -> asOptions.getOrDefault(account, List.of(way -> way)).stream()
                                                .map(doubt::withWays))),
                        raised.stream())
                .map(confirmations::settle)
                .distinct()
                .toList();
    }

    List<String> commentedRows() {
        return accounts.stream()
                .flatMap(account -> account.commentedRows().stream())
                .distinct()
                .toList();
    }
}
