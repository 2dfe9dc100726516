package org.rorqual.internal.report.text;

/** Keeps users' text as text in HTML and SVG. */
public final class Markup {
    private Markup() {}

    /** XML has no way to write most control characters, so those become spaces. */
    public static String escape(String text) {
        var escaped = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '&' -> escaped.append("&amp;");
                case '<' -> escaped.append("&lt;");
                case '>' -> escaped.append("&gt;");
                case '"' -> escaped.append("&quot;");
                default -> escaped.append(Character.isISOControl(c) || c >= 0xfffe ? ' ' : c);
            }
        }
        return escaped.toString();
    }
}
