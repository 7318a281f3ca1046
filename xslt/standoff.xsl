<?xml version="1.0" encoding="UTF-8"?>
<!-- TEI P5 whose text holds only sentences and tokens. Each phrase is a span in standOff, from one token to another. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns="http://www.tei-c.org/ns/1.0">
  <xsl:import href="tei.xsl"/>

  <xsl:template match="/corpus/document/block/s">
    <s><xsl:apply-templates select="@id | @n"/><xsl:apply-templates mode="tokens"/></s>
  </xsl:template>

  <xsl:template match="w | pc" mode="tokens">
    <xsl:call-template name="token">
      <xsl:with-param name="id"><xsl:call-template name="id"/></xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="document" mode="after-text">
    <xsl:variable name="phrases" select="descendant::*[@element and @start and string()]"/>
    <xsl:if test="$phrases">
      <xsl:text>  </xsl:text>
      <standOff>
        <spanGrp>
          <xsl:for-each select="$phrases">
            <xsl:text>&#10;    </xsl:text>
            <xsl:call-template name="span"/>
          </xsl:for-each>
          <xsl:text>&#10;  </xsl:text>
        </spanGrp>
      </standOff>
      <xsl:text>&#10;</xsl:text>
    </xsl:if>
  </xsl:template>

  <xsl:template name="span">
    <xsl:variable name="tokens" select="descendant::*[self::w or self::pc]"/>
    <xsl:variable name="features"
        select="@*[not(contains(' start end class element id resp continues ', concat(' ', name(), ' ')))]"/>
    <span n="{.}">
      <xsl:apply-templates select="@id | @resp"/>
      <xsl:attribute name="type"><xsl:apply-templates select="." mode="label"/></xsl:attribute>
      <xsl:attribute name="from">#<xsl:for-each select="$tokens[1]"><xsl:call-template name="id"/></xsl:for-each></xsl:attribute>
      <xsl:attribute name="to">#<xsl:for-each select="$tokens[last()]"><xsl:call-template name="id"/></xsl:for-each></xsl:attribute>
      <xsl:if test="$features"><fs><xsl:for-each select="$features"><f name="{name()}" n="{.}"/></xsl:for-each></fs></xsl:if>
      <xsl:apply-templates select="fs"/>
    </span>
  </xsl:template>

  <!-- A token keeps its own id. A new one is made of the document's number and the token's offset in its text. -->
  <xsl:template name="id">
    <xsl:param name="id">
      <xsl:value-of select="concat('t', count(ancestor::document[last()]/preceding-sibling::*) + 1, '.', @start)"/>
      <xsl:if test="@start = @end">.<xsl:number level="any" count="w | pc"/></xsl:if>
    </xsl:param>
    <xsl:choose>
      <xsl:when test="@id"><xsl:value-of select="@id"/></xsl:when>
      <xsl:when test="key('id', $id)">
        <xsl:call-template name="id"><xsl:with-param name="id" select="concat($id, '_')"/></xsl:call-template>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$id"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
