package example;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.rorqual.Result;

class EscapementTest {
    @Test
    void aLargerReserveCostsCatchAndLowersTheRisk() {
        Result trial = Escapement.tryOn(Path.of("../../data/simulated/fish.toml"), 60);
        for (String name : new String[] {"mean_catch.mean", "ever_below_limit"}) {
            assertTrue(
                    trial.number("estimates", "careful." + name, "value")
                            < trial.number("estimates", "bold." + name, "value"),
                    name);
        }
    }
}
