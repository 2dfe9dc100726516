package org.rorqual.internal.cli;

import picocli.AutoComplete;

/** Prints the completion script for bash and zsh, which the archive ships. */
public final class Completion {
    private Completion() {}

    public static void main(String[] args) {
        System.out.print(AutoComplete.bash("rorqual", Main.commandLine("")));
    }
}
