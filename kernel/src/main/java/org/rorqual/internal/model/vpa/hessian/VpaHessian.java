package org.rorqual.internal.model.vpa.hessian;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.vpa.VpaParts;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.model.vpa.terms.AreaShares;
import org.rorqual.internal.model.vpa.terms.Terms;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.solve.linear.BandMatrix;
import org.rorqual.internal.solve.linear.BandShape;
import org.rorqual.internal.solve.linear.BlockMatrix;
import org.rorqual.internal.solve.linear.BlockShape;
import org.rorqual.internal.solve.linear.HessianShape;

/**
 * Sums the terms' second derivatives, in whichever of two shapes is the faster to factor. Cohorts, e and area shares each
 * belong to a year and meet only within a lifetime, which makes a band; the other parameters, and each closed-form q, are
 * its border. Among themselves e and the shares meet only their neighbours, which makes them a block of their own.
 */
public final class VpaHessian {
    final BandShape band;
    final BlockShape blocks;
    private final Sensitivity sensitivity;
    private final Terms terms;
    private final int[] newestCohort;
    private final int lag;
    private final int cohortCount;
    private @Nullable BlockSum blockSum;
    private @Nullable BandSum bandSum;

    public VpaHessian(VpaParts parts, int parameters) {
        sensitivity = parts.sensitivity;
        terms = parts.terms;
        Cohorts cohorts = parts.cohorts;
        AreaShares shares = parts.shares;
        int relativeSeries = parts.surveys.closedForms();
        cohortCount = cohorts.grid.years() - cohorts.firstEstimated;
        // Recruits meet their oldest parents, who are a step older than the oldest age by then.
        lag = cohorts.grid.ages();
        int[] steps = new int[parameters];
        Arrays.fill(steps, BandShape.ALWAYS);
        int[] walk = parts.recruitment == null ? new int[0] : parts.recruitment.capacity.date(steps);
        int[] logits = shares.date(steps);
        newestCohort = new int[parameters];
        Arrays.setAll(
                newestCohort,
                i -> i < cohortCount ? i : steps[i] == BandShape.ALWAYS ? steps[i] : steps[i] - cohorts.firstEstimated);
        band = BandShape.byTime(newestCohort, lag, relativeSeries);
        blocks = BlockShape.of(
                parameters,
                IntStream.concat(Arrays.stream(walk), Arrays.stream(logits)).toArray(),
                Math.max(1, logits.length > 0 ? shares.areas - 2 : 0),
                relativeSeries);
    }

    public HessianShape shape() {
        // The blocks' loops are longer, which makes up for some more work.
        return 1.5 * band.work() < blocks.work() ? band : blocks;
    }

    /** The model must have been evaluated with second derivatives, and have given this gradient. */
    public BlockMatrix inBlocks(double[] gradient, Algebra algebra) {
        blockSum = blockSum == null ? new BlockSum(blocks) : blockSum;
        add(gradient, blockSum, algebra);
        return blockSum.finish();
    }

    public BandMatrix inBand(double[] gradient, Algebra algebra) {
        bandSum = bandSum == null ? new BandSum(band, newestCohort, lag, cohortCount) : bandSum;
        add(gradient, bandSum, algebra);
        return bandSum.finish();
    }

    private void add(double[] gradient, HessianSum sum, Algebra algebra) {
        sum.algebra = algebra;
        sum.clear();
        sensitivity.addHessian(gradient, sum);
        terms.addHessian(sum);
    }
}
