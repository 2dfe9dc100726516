package org.rorqual.internal.command;

import static org.rorqual.internal.model.InputException.require;

import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.model.Text;

/** The confidence level of intervals, which several commands take. */
public final class Level {
    public static final Option OPTION = Option.number("level", "P", 0.95, "The confidence level (default: 0.95).");

    private Level() {}

    public static void check(Arguments arguments) {
        double level = arguments.number(OPTION);
        require(
                level > 0 && level < 1,
                "level must be a proportion between 0 and 1, such as 0.95, not " + Text.number(level));
    }
}
