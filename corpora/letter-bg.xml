<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="bg">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        <title>Писмо от едно пътуване</title>
      </titleStmt>
      <publicationStmt>
        <p xml:lang="en">Part of clarkpy, under the MIT licence.</p>
      </publicationStmt>
      <sourceDesc>
        <p xml:lang="en">An invented sample. No such letter exists.</p>
      </sourceDesc>
    </fileDesc>
  </teiHeader>
  <text>
    <body>
      <div type="letter">
        <opener>
          <dateline>Пловдив, 14 май 2019 г.</dateline>
          <salute>Скъпи приятелю,</salute>
        </opener>
        <p n="1">На 12 май пристигнахме от София и видяхме къщата, в която е живял Иван Вазов.</p>
        <p n="2">Вчера в 10:30 часа тръгнахме за Карлово, родния град на <hi rend="italic">Васил</hi> Левски.
          Билетите струваха 24 лева, а в музея ни направиха 20% отстъпка. После спряхме в Калофер,<lb/>
          където е роден <hi rend="underline">поетът Христо</hi> Ботев.<note place="foot">Паметникът му гледа към Стара планина.</note></p>
        <p n="3">Утре се връщаме, защото Българската академия на науките открива изложба за
          проф. Иван Шишманов. Книгите идват от Виена и Женева, а <hi rend="underline">ЮНЕСКО</hi> е
          дала за тях 5000 евро. На 24 май ще бъдем пред Софийския университет.</p>
        <closer>
          <salute>Поздрави на всички във Варна!</salute>
        </closer>
      </div>
    </body>
  </text>
</TEI>
