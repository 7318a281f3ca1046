<?xml version="1.0" encoding="UTF-8"?>
<!-- TEI P5 with a header. An attribute that TEI would refuse on its element goes into an fs, as the last child. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns="http://www.tei-c.org/ns/1.0">
  <xsl:import href="common.xsl"/>
  <xsl:import href="tei-attributes.xsl"/>
  <xsl:output method="xml" encoding="UTF-8"/>

  <!-- For the header. The title is by default that of the document, or else its name. -->
  <xsl:param name="title" select="''"/>
  <xsl:param name="publication" select="'Unpublished.'"/>
  <xsl:param name="source" select="concat('Converted from ', /corpus/@file, '.')"/>

  <xsl:template match="/corpus" priority="2">
    <xsl:choose>
      <xsl:when test="document[2]">
        <teiCorpus>
          <xsl:call-template name="header"/>
          <xsl:for-each select="document"><xsl:call-template name="document"/></xsl:for-each>
        </teiCorpus>
      </xsl:when>
      <xsl:otherwise>
        <xsl:for-each select="document | self::*[not(document)]"><xsl:call-template name="document"/></xsl:for-each>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="document">
    <TEI>
      <xsl:apply-templates select="@id | @n | @lang"/>
      <xsl:call-template name="header"/>
      <xsl:text>  </xsl:text>
      <text>
        <body>
          <xsl:text>&#10;</xsl:text>
          <xsl:for-each select="block">
            <xsl:text>    </xsl:text>
            <xsl:choose>
              <xsl:when test="@aside"><note><xsl:apply-templates select="@id | node()"/></note></xsl:when>
              <xsl:when test="@element = 'p'"><p><xsl:apply-templates select="@id | node()"/></p></xsl:when>
              <xsl:otherwise><ab type="{@element}"><xsl:apply-templates select="@id | node()"/></ab></xsl:otherwise>
            </xsl:choose>
            <xsl:text>&#10;</xsl:text>
          </xsl:for-each>
          <xsl:text>  </xsl:text>
          <xsl:if test="not(block[not(@aside)])"><p/></xsl:if>
        </body>
      </text>
      <xsl:text>&#10;</xsl:text>
      <xsl:apply-templates select="." mode="after-text"/>
    </TEI>
    <xsl:text>&#10;</xsl:text>
  </xsl:template>

  <xsl:template match="*" mode="after-text"/>

  <xsl:template name="header">
    <xsl:text>&#10;  </xsl:text>
    <teiHeader>
      <fileDesc>
        <xsl:text>&#10;    </xsl:text>
        <titleStmt>
          <title>
            <xsl:choose>
              <xsl:when test="$title and not(self::document and ../document[2])"><xsl:value-of select="$title"/></xsl:when>
              <xsl:when test="@title | @file"><xsl:value-of select="@title | @file"/></xsl:when>
              <xsl:otherwise><xsl:apply-templates select="." mode="name"/></xsl:otherwise>
            </xsl:choose>
          </title>
        </titleStmt>
        <xsl:text>&#10;    </xsl:text>
        <publicationStmt><p><xsl:value-of select="$publication"/></p></publicationStmt>
        <xsl:text>&#10;    </xsl:text>
        <sourceDesc><p><xsl:value-of select="$source"/></p></sourceDesc>
        <xsl:text>&#10;  </xsl:text>
      </fileDesc>
    </teiHeader>
    <xsl:text>&#10;</xsl:text>
  </xsl:template>

  <xsl:template match="/corpus/document/block/s" priority="1">
    <s><xsl:apply-templates select="@id | @n | node()"/></s>
  </xsl:template>

  <xsl:template match="w | pc | w/word" name="token">
    <xsl:param name="id" select="''"/>
    <xsl:variable name="name"><xsl:choose><xsl:when test="self::pc">pc</xsl:when><xsl:otherwise>w</xsl:otherwise></xsl:choose></xsl:variable>
    <xsl:element name="{$name}">
      <xsl:apply-templates select="@id | @n"/>
      <xsl:if test="$id"><xsl:attribute name="xml:id"><xsl:value-of select="$id"/></xsl:attribute></xsl:if>
      <xsl:copy-of select="@msd | @lemma | @join"/>
      <xsl:for-each select="@upos | self::*[not(@upos)]/@pos">
        <xsl:attribute name="pos"><xsl:value-of select="."/></xsl:attribute>
      </xsl:for-each>
      <xsl:for-each select="self::word/@form"><xsl:attribute name="norm"><xsl:value-of select="."/></xsl:attribute></xsl:for-each>
      <xsl:if test="@aa and not(translate(@aa, concat($letters, ';'), ''))">
        <xsl:attribute name="ana">aa:<xsl:value-of select="@aa"/></xsl:attribute>
      </xsl:if>
      <xsl:apply-templates select="text() | self::w/word"/>
    </xsl:element>
  </xsl:template>

  <xsl:template match="*">
    <xsl:variable name="name">
      <xsl:choose>
        <xsl:when test="@class = 'PER'">persName</xsl:when>
        <xsl:when test="@class = 'LOC'">placeName</xsl:when>
        <xsl:when test="@class = 'ORG'">orgName</xsl:when>
        <xsl:when test="@class = 'MISC' or @class = 'NAME'">name</xsl:when>
        <xsl:when test="self::np or self::phr">phr</xsl:when>
        <xsl:when test="self::date or self::time or self::num or self::measure"><xsl:value-of select="name()"/></xsl:when>
        <xsl:otherwise>seg</xsl:otherwise>
      </xsl:choose>
    </xsl:variable>
    <xsl:element name="{$name}">
      <xsl:choose>
        <xsl:when test="@class = 'MISC'"><xsl:attribute name="type">other</xsl:attribute></xsl:when>
        <xsl:when test="@class = 'NP' or $name = 'seg'">
          <xsl:attribute name="type"><xsl:value-of select="name()"/></xsl:attribute>
        </xsl:when>
      </xsl:choose>
      <xsl:apply-templates select="@*"/>
      <xsl:apply-templates/>
      <xsl:variable name="refused"><xsl:apply-templates select="@*" mode="refused"/></xsl:variable>
      <xsl:if test="@*[contains($refused, concat(' ', name(), ' '))]">
        <fs>
          <xsl:for-each select="@*[contains($refused, concat(' ', name(), ' '))]"><f name="{name()}" n="{.}"/></xsl:for-each>
        </fs>
      </xsl:if>
    </xsl:element>
  </xsl:template>

  <xsl:template match="fs | fs/f">
    <xsl:element name="{name()}"><xsl:copy-of select="@*"/><xsl:apply-templates/></xsl:element>
  </xsl:template>

  <!-- A block that another interrupts comes twice, and only the first gets the id. -->
  <xsl:template match="@id">
    <xsl:if test="count(.. | key('id', .)[1]) = 1"><xsl:attribute name="xml:id"><xsl:value-of select="."/></xsl:attribute></xsl:if>
  </xsl:template>

  <xsl:template match="document/@lang">
    <xsl:variable name="code" select="translate(., '_', '-')"/>
    <xsl:if test="not(translate($code, $letters, '')) and string-length(substring-before(concat($code, '-'), '-')) &lt; 9">
      <xsl:attribute name="xml:lang"><xsl:value-of select="$code"/></xsl:attribute>
    </xsl:if>
  </xsl:template>

  <xsl:template match="@*">
    <xsl:variable name="name"><xsl:apply-templates select="." mode="in-tei"/></xsl:variable>
    <xsl:if test="string($name) and $name != '-'">
      <xsl:attribute name="{$name}"><xsl:if test="name() = 'gram'">btb:</xsl:if><xsl:value-of select="."/></xsl:attribute>
    </xsl:if>
  </xsl:template>

  <xsl:template match="@*" mode="refused">
    <xsl:variable name="name"><xsl:apply-templates select="." mode="in-tei"/></xsl:variable>
    <xsl:if test="not(string($name))"><xsl:value-of select="concat(' ', name(), ' ')"/></xsl:if>
  </xsl:template>
</xsl:stylesheet>
