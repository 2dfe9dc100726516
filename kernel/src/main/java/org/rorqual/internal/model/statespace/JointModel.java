package org.rorqual.internal.model.statespace;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rorqual.model.Parameter;

/** A problem's joint density as its three sums, with its derivatives and its start. Immutable, and shared by its workspaces. */
public final class JointModel {
    final StateSpaceProblem problem;
    final Normals fishing;
    final List<Normals> numbers;
    final List<Normals> fleets;
    final List<Variables.Fixed> effects;
    final Compiled compiled;

    /** The fixed effects, and then each year's states. */
    final List<Parameter> parameters;

    public JointModel(StateSpaceProblem problem) {
        this.problem = problem;
        var variables = new Variables(problem);
        var stock = new AtAge(problem, variables);
        var processes = new Processes(stock);
        fishing = processes.fishing();
        numbers = processes.numbers();
        fleets = IntStream.range(0, problem.fleets().size())
                .mapToObj(fleet -> new FleetTerms(stock, fleet).normals())
                .flatMap(Optional::stream)
                .toList();
        effects = List.copyOf(variables.fixed);
        compiled = new Compiled(problem, variables, List.of(List.of(fishing), numbers, fleets));
        parameters = new Start(problem, effects, compiled).parameters();
    }

    /** The place of the first fixed effect of a kind, or NONE. */
    int indexOf(Effect kind) {
        return effects.stream().map(Variables.Fixed::effect).toList().indexOf(kind);
    }
}
