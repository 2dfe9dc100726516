package org.rorqual.internal.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.rorqual.internal.model.InputException;

/** The XML files inside a zipped workbook. */
final class XmlParts {
    private static final int MOST_UNPACKED = 128 << 20;

    /** Is shown each opening tag, and may read on to its end. */
    @FunctionalInterface
    interface Visitor {
        void visit(String tag, XMLStreamReader xml) throws XMLStreamException;
    }

    private final Map<String, byte[]> parts = new HashMap<>();

    XmlParts(byte[] bytes, String source) throws IOException {
        try (var zip = ZipFile.builder().setByteArray(bytes).get()) {
            int left = MOST_UNPACKED;
            for (var entry : Collections.list(zip.getEntries())) {
                try (InputStream in = zip.getInputStream(entry)) {
                    byte[] part = in.readNBytes(left + 1);
                    left -= part.length;
                    if (left < 0) {
                        throw new InputException(source + ": the workbook unpacks to more than the limit of "
                                + (MOST_UNPACKED >> 20) + " MB");
                    }
                    parts.put(key(entry.getName()), part);
                }
            }
        }
    }

    private static String key(String name) {
        return name.replace('\\', '/').replaceFirst("^/", "").toLowerCase(Locale.ROOT);
    }

    boolean has(String name) {
        return parts.containsKey(key(name));
    }

    byte[] bytes(String name) throws XMLStreamException {
        byte[] part = parts.get(key(name));
        if (part == null) {
            throw new XMLStreamException(name + " is missing");
        }
        return part;
    }

    void visit(String name, Visitor visitor) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        XMLStreamReader xml = factory.createXMLStreamReader(new ByteArrayInputStream(bytes(name)));
        while (xml.hasNext()) {
            if (xml.next() == XMLStreamReader.START_ELEMENT) {
                visitor.visit(xml.getLocalName(), xml);
            }
        }
    }

    /** Shows a visitor the tags within the one just opened, and reads on to its end. */
    static void within(XMLStreamReader xml, Visitor visitor) throws XMLStreamException {
        String outer = xml.getLocalName();
        for (int event = xml.next();
                event != XMLStreamReader.END_ELEMENT || !xml.getLocalName().equals(outer);
                event = xml.next()) {
            if (event == XMLStreamReader.START_ELEMENT) {
                visitor.visit(xml.getLocalName(), xml);
            }
        }
    }

    /** An attribute of the tag just opened, in any namespace; empty if it is absent. */
    static String attribute(XMLStreamReader xml, String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equals(name)) {
                return xml.getAttributeValue(i);
            }
        }
        return "";
    }
}
