package org.rorqual.internal.command;

import java.util.List;
import org.rorqual.internal.job.Command;
import org.rorqual.internal.model.InputException;

/** The commands that work on a model, in the order of the help. */
public final class Commands {
    public static final List<Command> ALL = List.of(
            new FitCommand(),
            new ProfileCommand(),
            new BootstrapCommand(),
            new SampleCommand(),
            new RetroCommand(),
            new CompareCommand(),
            new SelfTestCommand(),
            new CrossTestCommand(),
            new AdviseCommand(),
            new TrialCommand(),
            new AssessCommand(),
            new CheckCommand());

    private Commands() {}

    public static Command named(String name) {
        return ALL.stream()
                .filter(command -> command.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException("unknown command '" + name + "'; the commands are "
                        + String.join(", ", ALL.stream().map(Command::name).toList())));
    }
}
