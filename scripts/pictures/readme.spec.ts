import { testScenarios } from 'screenwright/scenario';

testScenarios(['../../scenarios/readme.yaml']);
