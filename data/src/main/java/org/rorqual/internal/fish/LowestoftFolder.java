package org.rorqual.internal.fish;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.rorqual.internal.fish.LowestoftKind.Name;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.Inputs;
import org.rorqual.internal.table.Problems;

/** Finds the Lowestoft files of one stock, from their folder, their index file or any one of them. */
final class LowestoftFolder {
    private static final int MOST_LOOKED_AT = 200;

    /** That of the folder, and then that of an index file that was read. */
    final List<Account> accounts = new ArrayList<>();

    private final Inputs inputs;
    private final Predicate<String> given;
    private final List<String> files;
    private final List<Name> names;
    private final Map<LowestoftKind, List<String>> found = new EnumMap<>(LowestoftKind.class);

    /** Takes which keys the model file gives itself. Those tables need not be here. */
    LowestoftFolder(Inputs inputs, String name, Predicate<String> given) {
        this.inputs = inputs;
        this.given = given;
        boolean isFile = inputs.isFile(name);
        String folder = isFile ? Inputs.resolve(name, ".") : name;
        files = inputs.list(folder);
        names = files.stream()
                .flatMap(file -> Name.of(file).stream())
                .sorted(Name.ORDER)
                .toList();
        accounts.add(new Account(inputs.display(folder).isEmpty() ? "." : inputs.display(folder)));
        if (!isFile) {
            findInFolder();
        } else if (isLowestoft(name)) {
            Name own = Name.of(name)
                    .orElseThrow(
                            () -> new InputException(
                                    inputs.display(name)
                                            + ": this is one Lowestoft file, whose name does not say which; give its folder or its index file, or name it under its own key"));
            findByPrefix(own.prefix());
            of(own.kind()).removeIf(file -> Name.fleet(file).equals(Name.fleet(name)));
            of(own.kind()).addFirst(name);
        } else {
            ForeignFormat.refuse(inputs, name);
            findByIndex(name);
        }
        if (found.values().stream().allMatch(List::isEmpty)) {
            files.stream().limit(MOST_LOOKED_AT).forEach(file -> ForeignFormat.refuse(inputs, file));
        }
    }

    /** The files that claim to be of one kind, the likeliest first. */
    List<String> of(LowestoftKind kind) {
        return found.computeIfAbsent(kind, _ -> new ArrayList<>());
    }

    private void add(LowestoftKind kind, String file) {
        if (!of(kind).contains(file)) {
            of(kind).add(file);
        }
    }

    private boolean isFound(String file) {
        return found.values().stream().anyMatch(own -> own.contains(file));
    }

    private void findInFolder() {
        List<Name> catches = names.stream()
                .filter(name -> name.kind().isCaught()
                        && (name.prefix().isEmpty() || Lowestoft.isTable(inputs.peek(name.file()))))
                .toList();
        List<String> prefixes = catches.stream().map(Name::prefix).distinct().toList();
        List<String> indexFiles = files.stream()
                .filter(file -> Name.base(file).matches("(?i).*(ind|idx).*")
                        && !LowestoftIndex.listed(inputs, file, files).isEmpty())
                .toList();
        if (prefixes.size() == 1 || prefixes.contains("")) {
            findByPrefix(prefixes.size() == 1 ? prefixes.getFirst() : "");
            indexFiles.forEach(this::hearIndex);
            findOthers();
            return;
        }
        InputException.require(
                prefixes.isEmpty(),
                accounts.getFirst().source() + ": the folder has the catches of several stocks, "
                        + Text.some(catches.stream()
                                .map(name -> Name.base(name.file()))
                                .toList())
                        + "; set lowestoft to one of those files, or to an index file");
        if (indexFiles.size() == 1) {
            findByIndex(indexFiles.getFirst());
        } else if (given.test("catches")) {
            List<String> others = names.stream()
                    .filter(name -> Lowestoft.isTable(inputs.peek(name.file())))
                    .map(Name::prefix)
                    .distinct()
                    .toList();
            findByPrefix(others.size() == 1 ? others.getFirst() : "");
            findOthers();
        }
    }

    private void findByPrefix(String prefix) {
        names.stream().filter(name -> name.prefix().equals(prefix)).forEach(name -> add(name.kind(), name.file()));
    }

    /** In the folder of one stock, a file with another prefix may be meant too, and discards may have any name. */
    private void findOthers() {
        for (String file : unread()) {
            Optional.of(LowestoftKind.DISCARDS)
                    .filter(kind -> Lowestoft.code(inputs.peek(file)) == kind.code)
                    .or(() -> Name.of(file).map(Name::kind).filter(kind -> !kind.key.isEmpty() && !of(kind).isEmpty()))
                    .ifPresent(kind -> add(kind, file));
        }
    }

    /** The names come first, but an index file that says otherwise must not go unheard. It does not become an input. */
    private void hearIndex(String index) {
        for (LowestoftIndex.Entry entry : new LowestoftIndex(inputs.again(), index, files).entries) {
            entry.file().filter(file -> isLowestoft(file) && !isFound(file)).ifPresent(file -> add(entry.kind(), file));
        }
    }

    private void findByIndex(String name) {
        var index = new LowestoftIndex(inputs, name, files);
        accounts.add(index.account);
        add(LowestoftKind.OTHER, name);
        index.entries.forEach(entry -> entry.file().ifPresent(file -> add(entry.kind(), file)));
        var problems = new Problems();
        // A stored folder has only the files that were read.
        if (inputs.earlierDefaults().isEmpty()) {
            index.entries.stream()
                    .filter(entry -> entry.file().isEmpty() && isLacking(entry.kind()))
                    .forEach(entry -> problems.add(
                            entry.place() + ": there is no file '" + entry.line() + "' for " + entry.kind().words));
        }
        problems.throwIfAny();
        List<Name> surveys = names.stream()
                .filter(each -> each.kind() == LowestoftKind.SURVEYS)
                .toList();
        if (of(LowestoftKind.SURVEYS).isEmpty()) {
            surveys.stream()
                    .filter(each -> each.prefix().equals(index.prefix)
                            || (surveys.size() == 1 && each.prefix().isEmpty()))
                    .forEach(each -> add(LowestoftKind.SURVEYS, each.file()));
        }
        yieldToWhole(LowestoftKind.CATCHES, LowestoftKind.LANDED);
        yieldToWhole(LowestoftKind.CATCH_WEIGHTS, LowestoftKind.LANDED_WEIGHTS);
    }

    /** Whether a listed file of some kind is needed, once the others are found. */
    private boolean isLacking(LowestoftKind kind) {
        LowestoftKind catches = LowestoftKind.CATCHES;
        return (kind == LowestoftKind.DISCARDS || kind == catches)
                ? !given.test(catches.key) && of(catches).stream().noneMatch(file -> claims(file, catches))
                : !kind.key.isEmpty() && !given.test(kind.key) && of(kind).isEmpty();
    }

    /** Whether a file's own name or code says that it is of the whole catch. */
    private boolean claims(String file, LowestoftKind whole) {
        return Name.of(file).filter(name -> name.kind() == whole).isPresent()
                || Lowestoft.code(inputs.peek(file)) == whole.code;
    }

    /** A file that only its place calls the catch's holds the landings, if the list goes on to discards or to the whole catch. */
    private void yieldToWhole(LowestoftKind whole, LowestoftKind landed) {
        List<String> own = of(whole);
        if (!own.isEmpty()
                && (own.size() > 1 || !of(LowestoftKind.DISCARDS).isEmpty())
                && !claims(own.getFirst(), whole)) {
            add(landed, own.removeFirst());
        }
    }

    private boolean isLowestoft(String file) {
        byte[] bytes = inputs.peek(file);
        return Lowestoft.isTable(bytes) || Lowestoft.isSurveys(bytes);
    }

    /** The Lowestoft files that claim to be nothing. */
    List<String> unread() {
        return files.stream()
                .filter(file -> !isFound(file)
                        && !file.toLowerCase(Locale.ROOT).matches(".*\\.(toml|md|csv|xlsx|r|rdata|rds|pdf|html|zip)"))
                .limit(MOST_LOOKED_AT)
                .filter(this::isLowestoft)
                .toList();
    }

    /** Whether such a file could be of some kind, since nothing says that it is of another. */
    boolean mayBe(LowestoftKind kind, String file) {
        List<String> words = List.of(Name.base(file).toLowerCase(Locale.ROOT).split("[^a-z]+"));
        Optional<LowestoftKind> coded = LowestoftKind.ofLateCode(Lowestoft.code(inputs.peek(file)));
        return Lowestoft.isSurveys(inputs.peek(file)) == (kind == LowestoftKind.SURVEYS)
                && coded.orElse(kind) == kind
                && Arrays.stream(LowestoftKind.values())
                        .noneMatch(
                                other -> other != kind && other.stems.stream().anyMatch(words::contains));
    }
}
