package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.rorqual.Assessment;
import org.rorqual.Options;
import org.rorqual.Result;

/** The model is a regression on the log scale, so every answer has a closed form. */
class GrowthTest {
    private final Assessment assessment = Assessment.fromModel(
                    new Growth(List.of(100.0, 110.0, 121.0, 133.1, 146.41), 0.1))
            .build();

    @Test
    void fit() {
        Result fit = assessment.fit(Options.defaults());
        assertEquals(Math.log(1.1), fit.number("estimates", "r", "value"), 1e-8);
        assertEquals(0.1 / Math.sqrt(10), fit.number("estimates", "r", "se"), 1e-8);
    }

    @Test
    void profileOfADerivedQuantity() {
        Result profile = assessment.profile(List.of("latest"), Options.defaults());
        assertEquals(146.41 * Math.exp(1.959964 * 0.1 * Math.sqrt(0.6)), profile.number("interval", "upper"), 1e-3);
    }

    @Test
    void bootstrap() {
        Result bootstrap = assessment.bootstrap(10_000, Options.defaults());
        assertEquals(0.1 / Math.sqrt(10), bootstrap.number("summary", "r", "sd"), 1e-3);
    }
}
