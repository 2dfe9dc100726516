package org.rorqual.internal.analysis.sample;

import java.math.BigInteger;
import java.util.Objects;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.model.Workspace;

/**
 * Some of a posterior's draws, none twice. Members take the chains in turn, and stride through each thousand of a chain's draws
 * by the golden section. The first n are then spread evenly for any n, and asking for more moves none.
 *
 * @param all chains of one length, with at least {@code size} draws in all
 */
public record Thinned(Ensemble all, int chains, int size) implements Ensemble {
    private static final int LAP = 1000;
    private static final double GOLDEN = 0.618;

    /** The length that each chain needs for so many members. */
    public static int draws(int size, int chains) {
        return LAP * Math.max(1, Math.ceilDiv(size, LAP * chains));
    }

    /** Which of all the draws a member is. */
    public int draw(int member) {
        int turn = Objects.checkIndex(member, size) / chains;
        int length = all.size() / chains;
        int first = turn / LAP * LAP;
        int lap = Math.min(LAP, length - first);
        int stride = (int) Math.round(GOLDEN * lap);
        while (!BigInteger.valueOf(stride).gcd(BigInteger.valueOf(lap)).equals(BigInteger.ONE)) {
            stride++;
        }
        return member % chains * length + first + turn % LAP * stride % lap;
    }

    @Override
    public Formulation formulation() {
        return all.formulation();
    }

    @Override
    public Cursor cursor() {
        Cursor at = all.cursor();
        return new Cursor() {
            @Override
            public String moveTo(int member) {
                return at.moveTo(draw(member));
            }

            @Override
            public Workspace workspace() {
                return at.workspace();
            }

            @Override
            public double[] parameters() {
                return at.parameters();
            }

            @Override
            public double value(NamedQuantity quantity) {
                return at.value(quantity);
            }
        };
    }
}
