package tom.library.xml;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.w3c.dom.Attr;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;

/** What the mapping {@code dom.tom} needs to read and build the nodes of a DOM document. */
public final class Dom {
  private Dom() {}

  public static ArrayList<Node> list(NodeList nodes) {
    ArrayList<Node> list = new ArrayList<>();
    for (int i = 0; i < nodes.getLength(); i++) {
      list.add(nodes.item(i));
    }
    return list;
  }

  /** Lists the nodes by name, which is the order that patterns expect of attributes. */
  public static ArrayList<Node> list(NamedNodeMap nodes) {
    ArrayList<Node> list = new ArrayList<>();
    for (int i = 0; i < nodes.getLength(); i++) {
      list.add(nodes.item(i));
    }
    list.sort(Comparator.comparing(Node::getNodeName));
    return list;
  }

  public static Node attribute(Document document, String name, String value) {
    Attr attribute = document.createAttribute(name);
    attribute.setValue(value);
    return attribute;
  }

  /** Builds an element from copies of its parts, since a node can have only one parent. */
  public static Node element(Document document, String name, List<?> attributes, List<?> children) {
    Element element = document.createElement(name);
    attributes.forEach(attribute -> element.setAttributeNode((Attr) document.importNode((Node) attribute, true)));
    children.forEach(child -> element.appendChild(document.importNode((Node) child, true)));
    return element;
  }
}
