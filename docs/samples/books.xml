<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE library [
  <!ATTLIST author id ID #REQUIRED>
  <!ATTLIST book id ID #REQUIRED by IDREFS #REQUIRED sequel IDREF #IMPLIED>
]>
<library>
  <shelf topic="fiction">
    <book id="alice" by="carroll" sequel="glass" year="1865">
      <title lang="en">Alice's Adventures in Wonderland</title>
    </book>
    <book id="glass" by="carroll" year="1871">
      <title lang="en">Through the Looking-Glass</title>
      <note>Contains the poem <title>Jabberwocky</title>.</note>
    </book>
    <book id="tales" by="jacob wilhelm" year="1812">
      <title lang="de">Kinder- und Hausmärchen</title>
    </book>
  </shelf>
  <shelf topic="science">
    <book id="origin" by="darwin" year="1859">
      <title lang="en">On the Origin of Species</title>
    </book>
  </shelf>
  <author id="carroll">Lewis Carroll</author>
  <author id="darwin">Charles Darwin</author>
  <author id="jacob">Jacob Grimm</author>
  <author id="wilhelm">Wilhelm Grimm</author>
</library>
