import java.io.File;
import java.io.PrintWriter;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/** Merges the ontology files that it is given, and prints each individual with each class that ELK finds for it. */
public class ElkTypes {
    public static void main(String[] files) throws Exception {
        org.apache.log4j.Logger.getRootLogger().setLevel(org.apache.log4j.Level.OFF);
        OWLOntology merged = OWLManager.createOWLOntologyManager().createOntology();
        for (String file : files) {
            var part = OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new File(file));
            merged.getOWLOntologyManager().addAxioms(merged, part.getLogicalAxioms());
        }
        OWLReasoner elk = new ElkReasonerFactory().createReasoner(merged);
        try (var out = new PrintWriter(System.out)) {
            for (var individual : merged.getIndividualsInSignature())
                for (var type : elk.getTypes(individual, false).getFlattened())
                    if (!type.isOWLThing()) out.println(individual.getIRI() + "\t" + type.getIRI());
        }
        elk.dispose();
    }
}
