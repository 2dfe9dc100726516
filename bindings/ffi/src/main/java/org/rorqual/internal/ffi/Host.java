package org.rorqual.internal.ffi;

import java.util.Locale;
import java.util.stream.Stream;
import org.rorqual.internal.model.InputException;

/** The language of a caller, and how it writes what a message may quote. C has the words of the command line. */
enum Host {
    C("", "true", "false", "inf", "[%s]", "{ %s }", " = ", 1),
    R("rorqual_", "TRUE", "FALSE", "Inf", "c(%s)", "list(%s)", " = ", 1),
    PYTHON("", "True", "False", "math.inf", "[%s]", "dict(%s)", "=", 0);

    /** What stands before a command's name. */
    final String prefix;

    final String yes;
    final String no;
    final String infinity;
    final String vector;
    final String list;
    final String assign;
    final int firstRow;

    Host(
            String prefix,
            String yes,
            String no,
            String infinity,
            String vector,
            String list,
            String assign,
            int firstRow) {
        this.prefix = prefix;
        this.yes = yes;
        this.no = no;
        this.infinity = infinity;
        this.vector = vector;
        this.list = list;
        this.assign = assign;
        this.firstRow = firstRow;
    }

    static Host named(String name) {
        return name.isEmpty()
                ? C
                : Stream.of(values())
                        .filter(host -> host.name().toLowerCase(Locale.ROOT).equals(name))
                        .findFirst()
                        .orElseThrow(() -> new InputException("the option 'host' must be \"c\", \"r\" or \"python\""));
    }
}
