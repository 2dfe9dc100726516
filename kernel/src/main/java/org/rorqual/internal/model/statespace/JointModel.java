package org.rorqual.internal.model.statespace;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.rorqual.internal.model.StockModel;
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

    /** The states of the first year that nothing may hold; see {@link FirstYear}. */
    final List<Integer> unseen;

    public JointModel(StateSpaceProblem problem) {
        this(problem, false);
    }

    private JointModel(StateSpaceProblem problem, boolean tied) {
        this.problem = problem;
        unseen = tied ? List.of() : FirstYear.unseen(problem);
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
        compiled = new Compiled(
                problem,
                variables,
                List.of(List.of(fishing), numbers, fleets),
                tied ? FirstYear.ties(stock) : List.of());
        parameters = new Start(problem, effects, compiled).parameters();
    }

    /** The model of a problem that was made without a stock's files, and so has no labels or facts. */
    public StockModel model() {
        return model(new StockModel.Facts("", List.of(), Map.of(), List.of()), workspace -> workspace);
    }

    StockModel model(StockModel.Facts facts, UnaryOperator<StateSpaceWorkspace> labelling) {
        Supplier<StockModel> tied = () -> new JointModel(problem, true).model(facts, labelling);
        return new StockModel("state-space", () -> labelling.apply(new StateSpaceWorkspace(this, tied)), facts);
    }

    /** The place of the first fixed effect of a kind, or NONE. */
    int indexOf(Effect kind) {
        return effects.stream().map(Variables.Fixed::effect).toList().indexOf(kind);
    }
}
