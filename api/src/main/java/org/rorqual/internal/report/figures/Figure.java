package org.rorqual.internal.report.figures;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.batik.svggen.SVGIDGenerator;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** Panels in a grid, with a caption. The name becomes that of the SVG file. */
public record Figure(String name, String caption, List<? extends Drawing> panels, int columns, int width, int height) {
    public static final int WIDE = 1080;

    public Figure {
        panels = panels.stream().filter(panel -> !panel.isEmpty()).toList();
    }

    public static Figure of(String name, String caption, Panel panel) {
        return new Figure(name, caption, List.of(panel), 1, WIDE / 2, 360);
    }

    public static Figure wide(String name, String caption, Panel panel, int height) {
        return new Figure(name, caption, List.of(panel), 1, WIDE, height);
    }

    public static Figure grid(
            String name, String caption, List<? extends Drawing> panels, int mostColumns, int height) {
        int columns = Math.clamp(panels.size(), 1, mostColumns);
        return new Figure(name, caption, panels, columns, WIDE / Math.max(2, columns), height);
    }

    public boolean isWide() {
        return columns * width > WIDE / 2;
    }

    /** The SVG element, with ids that start with {@code prefix} so that several can share a page. */
    public String svg(String prefix) {
        try {
            Document document = DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .newDocument();
            SVGGeneratorContext context = SVGGeneratorContext.createDefault(document);
            context.setComment(null);
            context.setPrecision(2);
            context.setIDGenerator(new SVGIDGenerator() {
                @Override
                public String generateID(String kind) {
                    return prefix + super.generateID(kind);
                }
            });
            var graphics = new SVGGraphics2D(context, false);
            var size = new Dimension(columns * width, Math.ceilDiv(panels.size(), columns) * height);
            graphics.setSVGCanvasSize(size);
            for (int i = 0; i < panels.size(); i++) {
                panels.get(i)
                        .paint(
                                (Graphics2D) graphics.create(i % columns * width, i / columns * height, width, height),
                                width,
                                height);
            }
            Element root = graphics.getRoot();
            root.setAttribute("viewBox", "0 0 " + size.width + " " + size.height);
            root.setAttribute("role", "img");
            root.setAttribute("aria-label", caption.replaceAll("\\p{Cc}", " "));
            var text = new StringWriter();
            graphics.stream(root, text, false, false);
            return text.toString().substring(text.toString().indexOf("<svg")).replaceAll("\\n\\s+", "\n");
        } catch (ParserConfigurationException | IOException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
