package org.rorqual.internal.report.figures;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.result.Json;

/** A panel as data: all that is needed to draw it at any size. Its layers are drawn in order, and those with names make the legend. */
public record Chart(String title, Ruler x, Ruler y, List<Layer> layers) {
    List<Layer> legend() {
        return layers.stream().filter(layer -> !layer.name().isEmpty()).toList();
    }

    Map<String, Object> json() {
        return Json.object(
                "title",
                title,
                "x",
                x.json(),
                "y",
                y.json(),
                "layers",
                layers.stream().map(Layer::json).toList());
    }
}
