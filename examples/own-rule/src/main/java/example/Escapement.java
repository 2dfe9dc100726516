package example;

import java.nio.file.Path;
import org.rorqual.Assessment;
import org.rorqual.Options;
import org.rorqual.Result;
import org.rorqual.model.CatchRule;

/** A catch rule that rorqual does not have: take a share of the SSB above a reserve, and never fish harder than some F. */
public record Escapement(double reserve, double share, double mostF) implements CatchRule {
    @Override
    public double catchFor(Situation now) {
        return Math.min(share * Math.max(0, now.stock() - reserve), now.catchAt(mostF));
    }

    /** Tries two reserves beside the model file's own options, on the same simulations. */
    static Result tryOn(Path modelFile, int simulations) {
        return Assessment.fromFile(modelFile)
                .build()
                .trial(Options.defaults()
                        .withSimulations(simulations)
                        .withRule("bold", new Escapement(200_000, 0.6, 0.6))
                        .withRule("careful", new Escapement(450_000, 0.6, 0.6)));
    }

    public static void main(String[] args) {
        for (var option : tryOn(Path.of(args[0]), 1000).table("options")) {
            System.out.printf(
                    "%-8s catch %8.0f, risk %.3f%n",
                    option.get("option"), (Double) option.get("mean_catch"), (Double) option.get("ever_below_limit"));
        }
    }
}
