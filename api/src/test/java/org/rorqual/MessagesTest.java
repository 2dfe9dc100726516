package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Voice;

class MessagesTest {
    private static final List<String> TYPED =
            List.of("--set x=1", "[surveys]", "a.csv, line 3", "\ufdd0FILE\ufdd2", "\ufdd0");

    @Test
    void aVoiceWordsThePlacesAndNothingElse() {
        Voice kinds = (place, heading) -> heading ? "" : place.kind() + "" + place.arguments();
        for (String typed : TYPED) {
            var raised = new InputException(Message.file("m.toml", 3) + ": '" + typed + "' needs "
                    + Message.command("compare", Message.flag("rank")));
            assertEquals("m.toml, line 3: '" + typed + "' needs compare --rank", raised.getMessage());
            assertEquals("'" + typed + "' needs COMMAND[compare, rank, true]", kinds.say(raised.template()));
        }
    }

    @Test
    void aCellIsQuotedAsTyped(@TempDir Path folder) throws IOException {
        Path model = Files.writeString(folder.resolve("m.toml"), "model = \"tuned-vpa\"\ncatches = \"c.csv\"\n");
        for (String typed : TYPED) {
            Files.writeString(
                    folder.resolve("c.csv"), "age,2001,2002,2003\n1,5,6,7\n2,5,\"" + typed + "\",7\n3,5,6,7\n");
            String said = assertThrows(
                            IllegalArgumentException.class,
                            () -> Assessment.fromFile(model).build())
                    .getMessage();
            assertTrue(said.contains("c.csv, line 3, column 3: '" + typed + "'"), said);
        }
    }

    @Test
    void noTemplateLeavesTheEngine(@TempDir Path folder) throws IOException {
        Result check = Assessment.fromFile(Path.of("../data/simulated/fish.toml"))
                .build()
                .check(Options.defaults().withFolder(folder));
        StringBuilder all = new StringBuilder(check.json() + check.warnings() + check.assumed());
        check.tableNames().forEach(name -> all.append(check.table(name)));
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(each -> each.toString().matches(".*\\.(csv|json|html)"))
                    .toList()) {
                all.append(Files.readString(file));
            }
        }
        assertTrue(all.indexOf("lines ") >= 0 && all.indexOf("for --of and --fix") >= 0);
        assertEquals(-1, all.indexOf("\ufdd0"));
    }
}
