package tom.library.xml;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Collectors;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Attr;
import org.w3c.dom.Document;
import org.w3c.dom.DocumentType;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import tom.library.adt.tnode.types.TNode;
import tom.library.adt.tnode.types.TNodeList;
import tom.library.adt.tnode.types.tnode.AttributeNode;
import tom.library.adt.tnode.types.tnode.CDATASectionNode;
import tom.library.adt.tnode.types.tnode.CommentNode;
import tom.library.adt.tnode.types.tnode.DocumentNode;
import tom.library.adt.tnode.types.tnode.DocumentTypeNode;
import tom.library.adt.tnode.types.tnode.ElementNode;
import tom.library.adt.tnode.types.tnode.EmptyNode;
import tom.library.adt.tnode.types.tnode.ProcessingInstructionNode;
import tom.library.adt.tnode.types.tnode.TextNode;
import tom.library.adt.tnode.types.tnodelist.EmptyconcTNode;
import tom.library.adt.tnode.types.tnodelist.concTNode;

/** Reads XML documents as {@code TNode} terms, and writes them back. */
public class XmlTools {
  private boolean dropsBlankText;

  public XmlTools() {}

  /** Chooses whether text that is only white space is left out when a document is read. */
  public void setDeletingWhiteSpaceNodes(boolean dropsBlankText) {
    this.dropsBlankText = dropsBlankText;
  }

  public TNode convertXMLToTNode(String file) {
    try (InputStream stream = new FileInputStream(file)) {
      return convertXMLToTNode(stream);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Reads a document. Nothing that it refers to is fetched. */
  public TNode convertXMLToTNode(InputStream stream) {
    try {
      DocumentBuilder builder = DocumentBuilderFactory.newInstance().newDocumentBuilder();
      builder.setEntityResolver((publicId, systemId) -> new InputSource(new StringReader("")));
      return convertToTNode(builder.parse(stream));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } catch (ParserConfigurationException | SAXException failure) {
      throw new IllegalArgumentException(failure.getMessage(), failure);
    }
  }

  public TNode convertToTNode(Node node) {
    switch (node == null ? 0 : node.getNodeType()) {
      case Node.DOCUMENT_NODE:
        Document document = (Document) node;
        return DocumentNode.make(convertToTNode(document.getDoctype()), convertToTNode(document.getDocumentElement()));
      case Node.DOCUMENT_TYPE_NODE:
        DocumentType type = (DocumentType) node;
        TNodeList none = EmptyconcTNode.make();
        return DocumentTypeNode.make(
            type.getName(), orEmpty(type.getPublicId()), orEmpty(type.getSystemId()), orEmpty(type.getInternalSubset()), none, none);
      case Node.ELEMENT_NODE:
        return ElementNode.make(node.getNodeName(), list(Dom.list(node.getAttributes())), list(Dom.list(node.getChildNodes())));
      case Node.ATTRIBUTE_NODE:
        return AttributeNode.make(node.getNodeName(), String.valueOf(((Attr) node).getSpecified()), node.getNodeValue());
      case Node.TEXT_NODE:
        return TextNode.make(node.getNodeValue());
      case Node.CDATA_SECTION_NODE:
        return CDATASectionNode.make(node.getNodeValue());
      case Node.COMMENT_NODE:
        return CommentNode.make(node.getNodeValue());
      case Node.PROCESSING_INSTRUCTION_NODE:
        return ProcessingInstructionNode.make(node.getNodeName(), node.getNodeValue());
      default:
        return EmptyNode.make();
    }
  }

  private static String orEmpty(String text) {
    return text == null ? "" : text;
  }

  private TNodeList list(List<Node> nodes) {
    nodes.removeIf(node -> dropsBlankText && node.getNodeType() == Node.TEXT_NODE && node.getNodeValue().trim().isEmpty());
    return concTNode.fromArray(nodes.stream().map(this::convertToTNode).toArray(TNode[]::new));
  }

  public void printXMLFromTNode(TNode node) {
    System.out.println(xml(node));
  }

  public void writeXMLFileFromTNode(Writer output, TNode node) {
    try {
      output.write(xml(node));
      output.flush();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Returns a node as XML text. */
  public String xml(TNode node) {
    if (node.isDocumentNode()) {
      return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + xml(node.getDocElem());
    } else if (node.isElementNode()) {
      String start = "<" + node.getName() + xml(node.getAttrList());
      return node.getChildList().isEmptyconcTNode() ? start + "/>" : start + ">" + xml(node.getChildList()) + "</" + node.getName() + ">";
    } else if (node.isAttributeNode()) {
      return " " + node.getName() + "=\"" + escaped(node.getValue()).replace("\"", "&quot;") + "\"";
    } else if (node.isTextNode()) {
      return escaped(node.getData());
    } else if (node.isCDATASectionNode()) {
      return "<![CDATA[" + node.getData() + "]]>";
    } else if (node.isCommentNode()) {
      return "<!--" + node.getData() + "-->";
    } else if (node.isProcessingInstructionNode()) {
      return "<?" + node.getTarget() + " " + node.getData() + "?>";
    }
    return node.isEntityReferenceNode() ? "&" + node.getName() + ";" : "";
  }

  private String xml(TNodeList nodes) {
    return nodes.getCollectionconcTNode().stream().map(this::xml).collect(Collectors.joining());
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
