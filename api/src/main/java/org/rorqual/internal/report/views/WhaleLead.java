package org.rorqual.internal.report.views;

import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.result.AdviceFindings;
import org.rorqual.internal.result.Outcome;

/** The lines that lead a whale stock's advice: its catch limits and its replacement yield. Other stocks have neither. */
record WhaleLead(Outcome result, AdviceFindings found) {
    void sayTo(Digest digest) {
        int year = found.adviceYear();
        Rows limits = Rows.of(result, "cla-limits");
        if (!limits.isEmpty()) {
            digest.say("For " + year + " the Catch Limit Algorithm allows " + Numeral.of(limits.get("limit")[0])
                    + " whales, and PBR " + Numeral.of(found.value("pbr.limit"))
                    + ". This is not the IWC's validated program.");
            List<String> cuts = cuts(limits);
            if (!cuts.isEmpty()) {
                digest.say("The CLA's limit is " + String.join(", and ", cuts) + ".");
            }
        }
        found.options().stream()
                .limit(1)
                .map(option -> found.value(option.name() + ".replacement_yield[" + year + "]"))
                .filter(Double::isFinite)
                .forEach(whales -> digest.say("The replacement yield in " + year + " is " + Numeral.of(whales)
                        + " whales" + (whales < 0 ? ": the stock falls even without a catch." : ".")));
    }

    private List<String> cuts(Rows limits) {
        if (limits.get("nominal")[0] == 0) {
            return List.of(
                    "0 because, by its own model and priors and not by any fit, the stock is below 54% of K with a probability of "
                            + Numeral.of(found.value("cla.protected")));
        }
        List<String> cuts = new ArrayList<>();
        double sexRatio = limits.get("sex_ratio")[0];
        if (sexRatio < 1) {
            cuts.add("cut because " + Numeral.of(50 / sexRatio) + "% of the recent catch was female");
        }
        limits.where("phase_out", share -> share < 1).rows().stream()
                .findFirst()
                .ifPresent(row -> cuts.add("cut from " + Rows.text(row, "year") + " unless there is a new survey"));
        return cuts;
    }
}
