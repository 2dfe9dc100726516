package org.rorqual.internal.fish;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.rorqual.internal.fish.LowestoftKind.Name;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.Inputs;

/** An index file. After a title and a code of sex, it lists a set's files in the order of their own codes. */
final class LowestoftIndex {
    private static final int MOST_LINES = 200;

    /** One line, with the file that it names if that is there. */
    record Entry(String place, String line, Optional<String> file, LowestoftKind kind) {}

    final List<Entry> entries = new ArrayList<>();
    final Account account;

    /** That of the catches' name. */
    final String prefix;

    /** Takes the files of its folder. */
    LowestoftIndex(Inputs inputs, String index, List<String> files) {
        List<String> listed = listed(inputs, index, files);
        var file = new FreeFormat(inputs, index, line -> line.stripLeading().startsWith("#"));
        account = file.account;
        InputException.require(
                !listed.isEmpty(),
                inputs.display(index) + ": this is no folder, no Lowestoft file, and no index of files that are here");
        file.skipTitle();
        if (FreeFormat.numbersIn(file.peek()) > 0) {
            file.line("");
            file.leaveOutLast("the code of sex, which has no effect");
        }
        prefix = listed.stream()
                .flatMap(name -> Name.of(name).stream())
                .filter(name -> name.kind().isCaught())
                .map(Name::prefix)
                .findFirst()
                .orElse("");
        while (file.hasMore()) {
            String line = file.text("");
            Optional<String> found = find(inputs, index, files, line);
            entries.add(new Entry(file.place(), line, found, kindOf(inputs, found, line)));
        }
    }

    /** A name overrules its place in the list only if it has the prefix of the catches. Past the eighth, a file has a code. */
    private LowestoftKind kindOf(Inputs inputs, Optional<String> found, String line) {
        Optional<LowestoftKind> byPlace = LowestoftKind.ofPlace(entries.size() + 1);
        // One file may serve for two tables, as the catch weights often do for the stock's.
        boolean again = found.isPresent() && entries.stream().anyMatch(entry -> entry.file.equals(found));
        return found.filter(name -> Lowestoft.isSurveys(inputs.peek(name)))
                .map(_ -> LowestoftKind.SURVEYS)
                .or(() -> Name.of(found.orElse(line))
                        .filter(name -> byPlace.isEmpty() || (name.prefix().equals(prefix) && !again))
                        .map(Name::kind))
                .or(() -> byPlace)
                .or(() -> found.flatMap(name -> LowestoftKind.ofLateCode(Lowestoft.code(inputs.peek(name)))))
                .orElse(LowestoftKind.OTHER);
    }

    /** The files that some file's lines name. */
    static List<String> listed(Inputs inputs, String index, List<String> files) {
        return FreeFormat.lines(inputs.peek(index)).stream()
                .limit(MOST_LINES)
                .flatMap(line -> find(inputs, index, files, line).stream())
                .toList();
    }

    /** A listed name as the folder spells it. Old index files have paths of other machines. */
    private static Optional<String> find(Inputs inputs, String index, List<String> files, String line) {
        String name = line.strip().replaceAll("^[\"']|[\"',]+$", "").replace('\\', '/');
        if (!name.matches("[^\\p{Cntrl}]+")) {
            return Optional.empty();
        }
        return Optional.of(Inputs.resolve(index, name))
                .filter(inputs::isFile)
                .or(() -> files.stream()
                        .filter(file -> Name.base(file).equalsIgnoreCase(Name.base(name)))
                        .findFirst())
                .or(() -> name.matches("(?s)\\S+\\s.*")
                        ? find(inputs, index, files, name.split("\\s", 2)[0])
                        : Optional.empty());
    }
}
