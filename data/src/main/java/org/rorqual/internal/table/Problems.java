package org.rorqual.internal.table;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;

/** Collects what is wrong with the input, so that a user hears of it all at once. */
public final class Problems {
    private static final int MOST = 40;

    private final Set<String> messages = new LinkedHashSet<>();

    /** Adds a problem; past the limit, reading stops. */
    public void add(String message) {
        // An indented line belongs to the one above it.
        messages.addAll(List.of(message.split("\n(?! )", -1)));
        if (messages.size() > MOST) {
            throw new InputException(
                    String.join("\n", messages.stream().limit(MOST).toList()) + "\n(and more problems)");
        }
    }

    /** Runs a step, turning its failure into a problem; returns null if it failed. */
    public <T> @Nullable T attempt(Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException problem) {
            add(problem.template());
            return null;
        }
    }

    public int count() {
        return messages.size();
    }

    public void throwIfAny() {
        if (!messages.isEmpty()) {
            throw new InputException(String.join("\n", messages));
        }
    }

    /** Puts first the rows that were left out, since following a hint would otherwise lose them for good. */
    public static InputException explained(InputException problem, List<String> doubts) {
        String message = problem.template();
        return new InputException(
                Stream.concat(doubts.stream().filter(doubt -> !message.contains(doubt)), Stream.of(message))
                        .collect(Collectors.joining("\n")));
    }
}
