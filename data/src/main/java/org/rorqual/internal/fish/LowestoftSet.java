package org.rorqual.internal.fish;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rorqual.internal.fish.LowestoftKind.Name;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.FishData;
import org.rorqual.internal.table.Inputs;
import org.rorqual.internal.table.Problems;

/** Finds and reads the Lowestoft files of one stock, from their folder, their index file or any one of them. */
public final class LowestoftSet {
    private static final int MOST_LOOKED_AT = 200;

    private final Inputs inputs;
    private final Predicate<String> given;
    private final List<String> files;
    private final List<Name> names;
    private final Map<LowestoftKind, String> chosen = new EnumMap<>(LowestoftKind.class);
    private final List<String> known = new ArrayList<>();
    private final FishData data = new FishData();
    private final Account ofFolder;

    private LowestoftSet(Inputs inputs, String folder, Predicate<String> given) {
        this.inputs = inputs;
        this.given = given;
        files = inputs.list(folder);
        names = files.stream()
                .flatMap(file -> Name.of(file).stream())
                .sorted(Name.ORDER)
                .toList();
        ofFolder = new Account(inputs.display(folder).isEmpty() ? "." : inputs.display(folder));
    }

    /** Takes which keys the model file gives itself. Those tables need not be here. */
    public static FishData read(Inputs inputs, String name, Predicate<String> given) {
        boolean isFile = inputs.isFile(name);
        var set = new LowestoftSet(inputs, isFile ? Inputs.resolve(name, ".") : name, given);
        if (!isFile) {
            set.chooseInFolder();
        } else if (Lowestoft.isTable(inputs.peek(name)) || Lowestoft.isSurveys(inputs.peek(name))) {
            Name own = Name.of(name)
                    .orElseThrow(
                            () -> new InputException(
                                    inputs.display(name)
                                            + ": this is one Lowestoft file, whose name does not say which; give its folder or its index file, or name it under its own key"));
            set.chosen.put(own.kind(), name);
            set.chooseByPrefix(own.prefix(), false);
        } else {
            set.chooseByIndex(name);
        }
        return set.read();
    }

    private void chooseInFolder() {
        List<Name> catches = names.stream()
                .filter(name -> name.kind() == LowestoftKind.CATCHES
                        && (name.prefix().isEmpty() || Lowestoft.isTable(inputs.peek(name.file()))))
                .toList();
        List<String> prefixes = catches.stream().map(Name::prefix).distinct().toList();
        if (prefixes.size() == 1 || prefixes.contains("")) {
            chooseByPrefix(prefixes.size() == 1 ? prefixes.getFirst() : "", true);
            warnOfIndexFiles();
            return;
        }
        InputException.require(
                prefixes.isEmpty(),
                ofFolder.source() + ": the folder has the catches of several stocks, "
                        + Text.some(catches.stream()
                                .map(name -> Name.base(name.file()))
                                .toList())
                        + "; set lowestoft to one of those files, or to an index file");
        List<String> indexFiles = indexFiles();
        if (indexFiles.size() == 1) {
            chooseByIndex(indexFiles.getFirst());
        } else if (given.test("catches") && !files.isEmpty()) {
            List<String> others = names.stream()
                    .filter(name -> Lowestoft.isTable(inputs.peek(name.file())))
                    .map(Name::prefix)
                    .distinct()
                    .toList();
            chooseByPrefix(others.size() == 1 ? others.getFirst() : "", true);
        }
    }

    /** Takes whether the folder is that of one stock, so that a file with another prefix may be meant too. */
    private void chooseByPrefix(String prefix, boolean alone) {
        for (LowestoftKind kind : LowestoftKind.values()) {
            List<String> own = names.stream()
                    .filter(name -> name.kind() == kind && name.prefix().equals(prefix))
                    .map(Name::file)
                    .toList();
            if (kind.key.isEmpty()) {
                known.addAll(own);
            } else {
                choose(kind, own, alone);
            }
        }
    }

    /** Takes the first of some files for a table that has none yet, and names its rivals. */
    private void choose(LowestoftKind kind, List<String> own, boolean alone) {
        if (own.isEmpty() || chosen.putIfAbsent(kind, own.getFirst()) != null || given.test(kind.key)) {
            return;
        }
        List<String> rivals = Stream.concat(
                        own.stream().skip(1),
                        names.stream()
                                .filter(name -> alone && name.kind() == kind && !own.contains(name.file()))
                                .map(Name::file)
                                .filter(this::isLowestoft))
                .map(Name::base)
                .toList();
        if (!rivals.isEmpty()) {
            ofFolder.warn(ofFolder.source() + ": " + Name.base(own.getFirst()) + " is read as " + kind.words
                    + ", and " + Text.some(rivals) + " is not, although its name says the same. Set " + kind.key
                    + " to the file that is meant.");
        }
    }

    private List<String> indexFiles() {
        return files.stream()
                .filter(file -> Name.base(file).matches("(?i).*(ind|idx).*")
                        && !listed(file, inputs.peek(file)).isEmpty())
                .toList();
    }

    /** The names decide, but an index file that says otherwise must not go unheard. */
    private void warnOfIndexFiles() {
        for (String index : indexFiles()) {
            List<String> others = listed(index, inputs.peek(index)).stream()
                    .limit(8)
                    .skip(1)
                    .filter(file -> !chosen.containsValue(file) && !known.contains(file) && isLowestoft(file))
                    .map(Name::base)
                    .toList();
            if (!others.isEmpty()) {
                ofFolder.warn(
                        inputs.display(index) + " lists " + Text.some(others) + ", which is not read, since the files"
                                + " are chosen by their names. If the index file is right, set lowestoft to it.");
            }
        }
    }

    private boolean isLowestoft(String file) {
        byte[] bytes = inputs.peek(file);
        return Lowestoft.isTable(bytes) || Lowestoft.isSurveys(bytes);
    }

    /** A listed name as the folder spells it. Old index files have paths of other machines. */
    private Optional<String> find(String index, String line) {
        String name = line.strip().replaceAll("^[\"']|[\"',]+$", "").replace('\\', '/');
        if (!name.matches("[^\\p{Cntrl}]+")) {
            return Optional.empty();
        }
        return Optional.of(Inputs.resolve(index, name))
                .filter(inputs::isFile)
                .or(() -> files.stream()
                        .filter(file -> Name.base(file).equalsIgnoreCase(Name.base(name)))
                        .findFirst())
                .or(() -> name.matches("(?s)\\S+\\s.*") ? find(index, name.split("\\s", 2)[0]) : Optional.empty());
    }

    private List<String> listed(String index, byte[] bytes) {
        return FreeFormat.lines(bytes).stream()
                .limit(MOST_LOOKED_AT)
                .flatMap(line -> find(index, line).stream())
                .toList();
    }

    /** After a title and a code of sex, an index file lists the others in the order of their own codes. */
    private void chooseByIndex(String index) {
        var file = new FreeFormat(inputs, index, line -> line.stripLeading().startsWith("#"));
        data.accounts.add(file.account);
        known.add(index);
        InputException.require(
                !listed(index, inputs.bytes(index)).isEmpty(),
                inputs.display(index) + ": this is no folder, no Lowestoft file, and no index of files that are here");
        file.skipTitle();
        if (FreeFormat.numbersIn(file.peek()) > 0) {
            file.line("");
            file.leaveOutLast("the code of sex, which has no effect");
        }
        // A name overrules its place in the list only if it has the prefix of the catches.
        String prefix = listed(index, inputs.bytes(index)).stream()
                .flatMap(name -> Name.of(name).stream())
                .filter(name -> name.kind() == LowestoftKind.CATCHES)
                .map(Name::prefix)
                .findFirst()
                .orElse("");
        var problems = new Problems();
        for (int code = 1; file.hasMore(); code++) {
            String line = file.text("");
            Optional<String> found = find(index, line);
            Optional<LowestoftKind> byPlace = LowestoftKind.ofCode(code);
            LowestoftKind kind = found.filter(name -> Lowestoft.isSurveys(inputs.peek(name)))
                    .map(_ -> LowestoftKind.SURVEYS)
                    .or(() -> Name.of(found.orElse(line))
                            .filter(name -> byPlace.isEmpty() || name.prefix().equals(prefix))
                            .map(Name::kind))
                    .or(() -> byPlace)
                    .orElse(LowestoftKind.OTHER);
            if (kind.key.isEmpty()) {
                found.ifPresent(known::add);
            } else if (found.isPresent()
                    && chosen.containsKey(kind)
                    && byPlace.isPresent()
                    && !byPlace.get().key.isEmpty()) {
                // One file may serve for two tables, as the catch weights often do for the stock's.
                chosen.putIfAbsent(byPlace.get(), found.get());
            } else if (found.isPresent() && chosen.putIfAbsent(kind, found.get()) != null) {
                file.account.warn(file.place() + ": this is a second file of " + kind.words + ", and is not read. Set "
                        + kind.key + " to the files that are meant.");
            } else if (found.isEmpty() && !given.test(kind.key)) {
                problems.add(file.place() + ": there is no file '" + line + "' for " + kind.words);
            }
        }
        problems.throwIfAny();
        List<Name> surveys = names.stream()
                .filter(name -> name.kind() == LowestoftKind.SURVEYS)
                .toList();
        choose(
                LowestoftKind.SURVEYS,
                surveys.stream()
                        .filter(name -> name.prefix().equals(prefix)
                                || (surveys.size() == 1 && name.prefix().isEmpty()))
                        .map(Name::file)
                        .toList(),
                false);
    }

    private FishData read() {
        InputException.require(
                chosen.containsKey(LowestoftKind.CATCHES) || (given.test("catches") && !chosen.isEmpty()),
                ofFolder.source()
                        + ": there is no cn.dat or canum.txt in this folder, with or without a prefix, or no such folder");
        var problems = new Problems();
        Map<LowestoftKind, Lowestoft.Table> tables = new EnumMap<>(LowestoftKind.class);
        chosen.forEach((kind, file) -> problems.attempt(() -> {
            ofFolder.use(Name.base(file), kind.words);
            if (kind == LowestoftKind.SURVEYS) {
                var surveys = Lowestoft.surveys(inputs, file);
                data.indices.addAll(surveys.table());
                return data.accounts.add(surveys.account());
            }
            Lowestoft.Table table = Lowestoft.table(inputs, file);
            tables.put(kind, table);
            data.tables.put(kind.key, table.values());
            return data.accounts.add(table.account());
        }));
        problems.throwIfAny();
        tables.forEach((kind, table) -> {
            if (!given.test(kind.key)) {
                kind.check(
                        table, other -> Optional.ofNullable(tables.get(other)).map(Lowestoft.Table::values));
            }
        });
        listUnread();
        data.accounts.addFirst(ofFolder);
        return data;
    }

    /** A file that is not read may be the one that the set lacks. */
    private void listUnread() {
        List<String> unread = files.stream()
                .filter(file -> !chosen.containsValue(file)
                        && !known.contains(file)
                        && !file.toLowerCase(Locale.ROOT).matches(".*\\.(toml|md|csv|xlsx|r|rdata|rds|pdf|html|zip)"))
                .limit(MOST_LOOKED_AT)
                .filter(this::isLowestoft)
                .toList();
        unread.forEach(file -> ofFolder.leaveOut(Name.base(file), "the set does not take a file of this name"));
        for (LowestoftKind kind : LowestoftKind.values()) {
            List<String> candidates = unread.stream()
                    .filter(file -> Lowestoft.isSurveys(inputs.peek(file)) == (kind == LowestoftKind.SURVEYS))
                    .filter(file -> Arrays.stream(LowestoftKind.values())
                            .noneMatch(other ->
                                    other != kind && other.stems.stream().anyMatch(stem -> isNamed(file, stem))))
                    .map(Name::base)
                    .toList();
            if (!kind.key.isEmpty() && !chosen.containsKey(kind) && !given.test(kind.key) && !candidates.isEmpty()) {
                ofFolder.doubt(ofFolder.source() + ": no file is read as " + kind.words + ", and "
                        + Text.some(candidates) + " is not read at all. If it holds that, set " + kind.key + " to it.");
            }
        }
    }

    private static boolean isNamed(String file, String stem) {
        return List.of(Name.base(file).toLowerCase(Locale.ROOT).split("[^a-z]+"))
                .contains(stem);
    }
}
