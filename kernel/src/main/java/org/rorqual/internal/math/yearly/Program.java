package org.rorqual.internal.math.yearly;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.rorqual.internal.math.yearly.Operation.Kind;

/**
 * The steps that compute what some stages keep. A product that only one sum uses is fused with it, and a row is used again
 * once nothing needs it. Immutable.
 */
public final class Program {
    /** One stage's steps, in the form of the kernel {@code Combining}. Any but a sum or a product has only the rows out and a. */
    record Steps(Kind[] kinds, int[] operands, double[] factors) {}

    final Graph graph;
    final List<Steps> steps = new ArrayList<>();
    /** The rows of the nodes, of which those of ONE and DATA are never written. */
    final int[] row;

    final List<Operation> given = new ArrayList<>();
    int rows;

    private final Stage[] stage;
    private final int[] uses;
    private final boolean[] lasting;
    private final boolean[] fused;

    public Program(Graph graph, Stage root) {
        this.graph = graph;
        int count = graph.nodes.size();
        row = new int[count];
        stage = new Stage[count];
        uses = new int[count];
        lasting = new boolean[count];
        fused = new boolean[count];
        place(root);
        List<List<Operation>> byStage = new ArrayList<>();
        root.all.forEach(_ -> byStage.add(new ArrayList<>()));
        for (Operation node : graph.nodes) {
            if (!node.isComputed()) {
                row[node.id] = rows++;
                given.add(node);
            } else if (stage[node.id] != null) {
                byStage.get(stage[node.id].number).add(node);
                for (Operation operand : List.of(node.a, node.b)) {
                    lasting[operand.id] |= !operand.isComputed() || stage[operand.id].number != stage[node.id].number;
                }
            }
        }
        Deque<Integer> free = new ArrayDeque<>();
        byStage.forEach(nodes -> steps.add(compile(nodes, free)));
    }

    /** Gives each node the lowest stage that all its users come after. */
    private void place(Stage root) {
        for (Stage each : root.all) {
            for (Operation node : each.kept) {
                need(node, each);
                lasting[node.id] = true;
            }
        }
        for (int id = stage.length - 1; id > 0; id--) {
            Operation node = graph.nodes.get(id);
            if (stage[id] != null) {
                stage[id] = stage[id].repeated && !node.quick ? root : stage[id];
                need(node.a, stage[id]);
                need(node.b, stage[id]);
            }
        }
    }

    private void need(Operation node, Stage by) {
        stage[node.id] = stage[node.id] == null ? by : stage[node.id].join(by);
        uses[node.id]++;
    }

    private boolean fusible(Operation node) {
        return node.kind == Kind.PRODUCT && uses[node.id] == 1 && !lasting[node.id];
    }

    private Steps compile(List<Operation> nodes, Deque<Integer> free) {
        for (Operation node : nodes) {
            if (node.kind == Kind.SUM && (fusible(node.a) || fusible(node.b))) {
                fused[fusible(node.b) ? node.b.id : node.a.id] = true;
            }
        }
        var kinds = new Kind[nodes.size()];
        int[] operands = new int[4 * kinds.length];
        double[] factors = new double[2 * kinds.length];
        int step = 0;
        for (Operation node : nodes) {
            if (fused[node.id]) {
                continue;
            }
            Operation[] read = {node.a, node.b, graph.one};
            factors[2 * step] = node.factor;
            if (node.kind == Kind.SUM) {
                boolean swapped = fused[node.a.id];
                Operation product = swapped ? node.a : node.b;
                boolean whole = fused[product.id];
                read = new Operation[] {
                    whole ? product.a : graph.one, whole ? product.b : product, swapped ? node.b : node.a
                };
                factors[2 * step] = (swapped ? 1 : node.factor) * (whole ? product.factor : 1);
                factors[2 * step + 1] = swapped ? node.factor : 1;
            }
            for (int k = 0; k < read.length; k++) {
                operands[4 * step + 1 + k] = row[read[k].id];
                if (read[k].isComputed() && !lasting[read[k].id] && --uses[read[k].id] == 0) {
                    free.push(row[read[k].id]);
                }
            }
            row[node.id] = lasting[node.id] || free.isEmpty() ? rows++ : free.pop();
            operands[4 * step] = row[node.id];
            kinds[step++] = node.kind == Kind.PRODUCT ? Kind.SUM : node.kind;
        }
        return new Steps(Arrays.copyOf(kinds, step), operands, factors);
    }
}
