package org.rorqual.internal.report.views;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** The lines that lead a whale stock's advice: its catch limits and its replacement yield. Other stocks have neither. */
record WhaleLead(Outcome result, Map<String, Object> json) {
    void sayTo(Digest digest) {
        int year = (int) Json.asNumber(json.get("advice_year"));
        Rows limits = Rows.of(result, "cla-limits");
        if (!limits.isEmpty()) {
            digest.say("For " + year + " the Catch Limit Algorithm allows " + Numeral.of(limits.get("limit")[0])
                    + " whales, and PBR " + Numeral.of(value("pbr.limit"))
                    + ". This is not the IWC's validated program.");
            List<String> cuts = cuts(limits);
            if (!cuts.isEmpty()) {
                digest.say("The CLA's limit is " + String.join(", and ", cuts) + ".");
            }
        }
        Digest.objects(json.get("options")).stream()
                .limit(1)
                .map(option -> value(option.get("name") + ".replacement_yield[" + year + "]"))
                .filter(Double::isFinite)
                .forEach(whales -> digest.say("The replacement yield in " + year + " is " + Numeral.of(whales)
                        + " whales" + (whales < 0 ? ": the stock falls even without a catch." : ".")));
    }

    private List<String> cuts(Rows limits) {
        if (limits.get("nominal")[0] == 0) {
            return List.of("0 because the stock is below 54% of K with a probability of "
                    + Numeral.of(value("cla.protected")));
        }
        List<String> cuts = new ArrayList<>();
        double sexRatio = limits.get("sex_ratio")[0];
        if (sexRatio < 1) {
            cuts.add("cut because " + Numeral.of(50 / sexRatio) + "% of the recent catch was female");
        }
        limits.rows().stream()
                .filter(row -> Json.asNumber(row.get("phase_out")) < 1)
                .findFirst()
                .ifPresent(row -> cuts.add("cut from " + row.get("year") + " unless there is a new survey"));
        return cuts;
    }

    private double value(String name) {
        return Json.asNumber(
                Json.asObject(Json.asObject(json.get("estimates")).get(name)).get("value"));
    }
}
