<?xml version="1.0" encoding="UTF-8"?>
<!-- MUC's named-entity markup: a DOC for each document, and a block a line. Only the outermost name is marked. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="common.xsl"/>
  <xsl:output method="xml" encoding="UTF-8" omit-xml-declaration="yes" indent="no"/>

  <xsl:template match="/corpus">
    <xsl:for-each select="document">
      <DOC>
        <xsl:text>&#10;</xsl:text>
        <DOCNO><xsl:apply-templates select="." mode="name"/></DOCNO>
        <xsl:text>&#10;</xsl:text>
        <TEXT>
          <xsl:text>&#10;</xsl:text>
          <xsl:for-each select="block">
            <p><xsl:apply-templates/></p>
            <xsl:text>&#10;</xsl:text>
          </xsl:for-each>
        </TEXT>
        <xsl:text>&#10;</xsl:text>
      </DOC>
      <xsl:text>&#10;</xsl:text>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="np[@class != 'NP'][string()]">
    <ENAMEX>
      <xsl:attribute name="TYPE">
        <xsl:choose>
          <xsl:when test="@class = 'PER'">PERSON</xsl:when>
          <xsl:when test="@class = 'LOC'">LOCATION</xsl:when>
          <xsl:when test="@class = 'ORG'">ORGANIZATION</xsl:when>
          <xsl:otherwise><xsl:value-of select="@class"/></xsl:otherwise>
        </xsl:choose>
      </xsl:attribute>
      <xsl:value-of select="."/>
    </ENAMEX>
  </xsl:template>

  <xsl:template match="date[string()] | time[string()]">
    <TIMEX TYPE="{@class}"><xsl:value-of select="."/></TIMEX>
  </xsl:template>

  <xsl:template match="measure[@class][string()]">
    <NUMEX TYPE="{@class}"><xsl:value-of select="."/></NUMEX>
  </xsl:template>
</xsl:stylesheet>
